import { isObservable, type Observable } from 'rxjs';
import { captioned } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';

/** The props of {@link log}. */
export interface LogProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** Each emission adds a line. */
  readonly lines: Observable<Note>;
  /** How many of the latest lines are kept. Default 200. */
  readonly keep?: number;
}

const LINES_ON_TAU = 6;

const definition = widget('log', {
  rules: { note: is.text, items: is.list(is.text), keep: is.keep(200) },
  standIn({ id, note, items }, parts) {
    // Always as many lines, so that the label is given room for them from the start.
    const lines = items.slice(-LINES_ON_TAU);
    while (lines.length < LINES_ON_TAU) lines.push('');
    return captioned(parts, note, { kind: 'label', id, note: lines.join('\n') });
  },
});

/** Lines of text as they come. It follows its end unless the user has scrolled up. */
export function log<const Id extends string = never>(props: LogProps<Id>): Leaf<Id, 'note'> {
  const { lines, ...rest } = props;
  if (!isObservable(lines)) {
    throw badLayout(describe('log', props.id, props.note), 'its lines must be an Observable');
  }
  const renamed = { ...rest, items: lines };
  return element(definition, renamed);
}
