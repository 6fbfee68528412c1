import { formatReading } from '../../protocol/figures';
import { TONES } from '../../protocol/values';
import { captioned, figureLine, table } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note, Tone } from '../types';
import { badLayout, describe, element, widget } from '../widget';
import * as output from './output-rules';

/** One of the {@link bars}. */
export interface Bar {
  /** Its name. */
  readonly note: Note;
  /** Its figure. With null, undefined, NaN or an infinity it has a dash and no bar. */
  readonly value: number | null | undefined;
  /** Default: that of the whole element. */
  readonly tone?: Tone | undefined;
}

/** The props of {@link bars}. */
export interface BarsProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** At most 500, in the order in which they show. */
  readonly items: Bindable<readonly Bar[]>;
  /** The value of a full bar. Default: the largest. Past it, the figure is still the true one. */
  readonly max?: Bindable<number>;
  /** Shown with each figure. */
  readonly unit?: Bindable<string>;
  /** How many decimals to show. Default: up to two. */
  readonly digits?: Bindable<number>;
}

const MAX_BARS = 500;
const tone = is.word(TONES);

/** Copies only what a bar shows, since an item may hold anything else of the program's. */
function readBar(input: unknown): object | undefined {
  if (!is.isRecord(input) || input.note === undefined || !('value' in input)) return undefined;
  const bar = {
    note: is.applyRule(output.note, input.note),
    value: is.applyRule(output.reading, input.value),
    tone: is.applyRule(tone, input.tone),
  };
  return Object.values(bar).includes(is.INVALID) ? undefined : bar;
}

const items: is.Rule = {
  expects: `a list of at most ${MAX_BARS} { note, value, tone }`,
  fallback: [],
  always: true,
  read(input) {
    const read = Array.isArray(input) && input.length <= MAX_BARS && Array.from(input, readBar);
    return read && read.every(Boolean) ? read : undefined;
  },
};

const definition = widget('bars', {
  rules: { note: output.note, items, max: output.reading, unit: is.text, digits: output.digits },
  check: ({ max }) =>
    max !== undefined && max <= 0 ? `its max must be above 0, not ${max}` : undefined,
  standIn(node, parts) {
    const labels = node.items.map(({ note, value }, at) =>
      parts.label(`bar-${at}`, figureLine(note, formatReading({ ...node, value }))),
    );
    return captioned(parts, node.note, table(labels, 2));
  },
});

/** Figures side by side, each with a bar of its length. Negative ones go the other way. */
export function bars<const Id extends string = never>(props: BarsProps<Id>): Leaf<Id, 'note'> {
  const made = element(definition, props);
  if (!made.props.items)
    throw badLayout(describe('bars', props.id, props.note), 'there are no items');
  return made;
}
