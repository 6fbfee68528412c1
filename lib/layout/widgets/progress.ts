import { shareOf } from '../../protocol/values';
import { figureLine } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link progress}. */
export interface ProgressProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** How much is done, from 0 to `max`. While there is none, the bar shows that work goes on. */
  readonly value?: Bindable<number | undefined>;
  /** Default 1. */
  readonly max?: Bindable<number>;
}

const definition = widget('progress', {
  rules: { note: is.text, value: is.number, max: is.orElse(is.positive, 1) },
  standIn({ id, note, value, max }) {
    const percent = Math.round(shareOf(value ?? 0, 0, max) * 100);
    return { kind: 'label', id, note: figureLine(note, value === undefined ? '…' : `${percent}%`) };
  },
});

/** A bar that fills. */
export function progress<const Id extends string = never>(
  props: ProgressProps<Id> = {},
): Leaf<Id, 'note' | 'value', number | undefined> {
  return element(definition, props);
}
