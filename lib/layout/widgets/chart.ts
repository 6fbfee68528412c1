import { isObservable, type Observable, type Timestamp } from 'rxjs';
import { formatFigure } from '../../protocol/figures';
import { captioned, figureLine, table } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';

/** The props of {@link chart}. */
export interface ChartProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /**
   * The lines, by name. A number is plotted at the time that it arrives. For a history that new
   * connections see too, give a source that ends in `timestamp(), shareReplay(n)`.
   */
  readonly series: Readonly<Record<string, Observable<number | Timestamp<number>>>>;
  /** How many of its latest points each line keeps. Default 120. */
  readonly keep?: number;
  /** The bottom of the scale. Default: to fit. */
  readonly min?: Bindable<number>;
  /** The top of the scale. Default: to fit. */
  readonly max?: Bindable<number>;
  /** Shown after each line's latest value. */
  readonly unit?: string;
}

const point: is.Rule = {
  expects: 'finite numbers, or { value, timestamp }',
  read(input) {
    const { value, timestamp } = is.isRecord(input)
      ? input
      : { value: input, timestamp: Date.now() };
    return is.isFiniteNumber(value) && is.isFiniteNumber(timestamp)
      ? [timestamp, value]
      : undefined;
  },
};

const line = widget('series', {
  rules: { note: is.text, items: is.list(point), keep: is.keep(120), unit: is.text },
  standIn: ({ id, note, items, unit }) => ({
    kind: 'label',
    id,
    note: figureLine(note, formatFigure(items.at(-1)?.[1]), unit),
  }),
});

const definition = widget('chart', {
  rules: { note: is.text, min: is.number, max: is.number },
  check: is.minBelowMax,
  standIn: (node, parts, lines) => captioned(parts, node.note, table(lines, 2)),
});

/** Live lines over time. A browser fetches the code for it only when it is first shown one. */
export function chart<const Id extends string = never>(props: ChartProps<Id>): Leaf<Id, 'note'> {
  const { series, keep, unit, ...rest } = props;
  const sources = is.isRecord(series) ? Object.entries(series) : [];
  if (sources.length === 0 || !sources.every(([, source]) => isObservable(source))) {
    const fault = 'its series must name one or more Observables, as in { CPU: cpu$ }';
    throw badLayout(describe('chart', props.id, props.note), fault);
  }
  const lines = sources.map(([note, items]) => ({ note, items, keep, unit }));
  return element(
    definition,
    rest,
    lines.map((each) => element(line, each)),
  );
}
