import { isObservable, type Observable, type Timestamp } from 'rxjs';
import { formatLatest } from '../../protocol/figures';
import { createLine, type Point } from '../history/points';
import { revisions, revisionsOf } from '../history/revision';
import { captioned, figureLine, table } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';
import * as output from './output-rules';

/** A value on a chart's line. Null, undefined, NaN and the infinities leave a gap. */
export type ChartPoint = number | null | undefined | Timestamp<number | null | undefined>;

/** The props of {@link chart}. */
export interface ChartProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /**
   * The lines, by name. A number is plotted at the time that it arrives. For a history that new
   * connections see too, give a source that ends in `timestamp(), shareReplay(n)`. An array
   * replaces the whole line, and its bare numbers are put a second apart.
   */
  readonly series: Readonly<Record<string, Observable<ChartPoint | readonly ChartPoint[]>>>;
  /** How many of its latest points each line keeps. Default 120. */
  readonly keep?: number;
  /** The bottom of the scale. Default: to fit. */
  readonly min?: Bindable<number>;
  /** The top of the scale. Default: to fit. */
  readonly max?: Bindable<number>;
  /** Shown after each line's latest value. */
  readonly unit?: string;
}

const KEEP = 120;

const line = widget('series', {
  rules: {
    note: is.text,
    items: revisions('numbers, null or { value, timestamp }, or arrays of those'),
    keep: is.keep(KEEP),
    unit: is.text,
  },
  plainItems: (items) => (items as readonly Point[]).filter(([, value]) => value !== null),
  standIn: (node) => ({
    kind: 'label',
    id: node.id,
    note: figureLine(node.note, formatLatest(node)),
  }),
});

const definition = widget('chart', {
  rules: { note: output.note, min: output.reading, max: output.reading },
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
  const length = is.isFiniteNumber(keep) ? keep : KEEP;
  const lines = sources.map(([note, source]) => {
    const items = revisionsOf(source, `line of ${length}`, () => createLine(length));
    return { note, items, keep, unit };
  });
  return element(
    definition,
    rest,
    lines.map((each) => element(line, each)),
  );
}
