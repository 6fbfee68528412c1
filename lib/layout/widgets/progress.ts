import { formatPercent, shareDone } from '../../protocol/figures';
import { figureLine } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';
import * as output from './output-rules';

/** The props of {@link progress}. */
export interface ProgressProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** How much is done, from 0 to `max`. Without a finite number, the bar shows only that work goes on. */
  readonly value?: Bindable<number | null | undefined>;
  /** Default 1. NaN or Infinity means that the total is not known. */
  readonly max?: Bindable<number>;
}

/** A node holds 0 for a total that is not known. */
const total: is.Rule = {
  ...is.positive,
  read: (input) => (output.isNoReading(input) ? 0 : is.positive.read(input)),
};

const definition = widget('progress', {
  rules: { note: output.note, value: output.reading, max: is.orElse(total, 1) },
  standIn(node) {
    const share = shareDone(node);
    const figure = share === undefined ? '…' : formatPercent(share);
    return { kind: 'label', id: node.id, note: figureLine(node.note, figure) };
  },
});

/** A bar that fills. */
export function progress<const Id extends string = never>(
  props: ProgressProps<Id> = {},
): Leaf<Id, 'note' | 'value', number | undefined> {
  return element(definition, props);
}
