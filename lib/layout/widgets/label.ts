import { isObservable, type Observable } from 'rxjs';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';
import { type Icon, iconRule } from './icon';
import * as output from './output-rules';

/** The props of {@link label}. */
export interface LabelProps<Id extends string = string> extends CommonProps<Id> {
  /** The text. Line breaks are kept, and markup shows as it is written. */
  readonly note?: Bindable<Note | undefined>;
  /** An SVG picture before the text, in the text's colour. A TAU client shows none. */
  readonly icon?: Bindable<Icon | undefined>;
  /** The most lines to show. Longer text ends in an ellipsis. A TAU client gets all of it. */
  readonly lines?: Bindable<number | undefined>;
}

const definition = widget('label', {
  rules: { note: is.orElse(output.note, ''), icon: iconRule, lines: is.wholeNumber(1, 1000) },
  standIn: ({ id, note }) => ({ kind: 'label', id, note }),
});

/** Shows text. */
export function label<const Id extends string = never>(
  noteOrProps: Note | Observable<Note | undefined> | LabelProps<Id>,
): Leaf<Id, 'note'> {
  const isProps = typeof noteOrProps === 'object' && !isObservable(noteOrProps);
  return element(definition, isProps ? noteOrProps : { note: noteOrProps });
}
