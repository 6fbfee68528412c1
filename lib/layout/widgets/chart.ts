import { isObservable, type Observable, of, type Timestamp } from 'rxjs';
import { formatReading } from '../../protocol/figures';
import { type LinePoint, X_AXES } from '../../protocol/lines';
import { captioned, figureLine, table } from '../parts';
import { pointRules } from '../points';
import * as is from '../rules';
import type { Bindable, Color, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, readProps, type Widget, widget } from '../widget';
import * as output from './output-rules';

/** A value on a chart's line. Null, undefined, NaN and the infinities leave a gap. */
export type ChartPoint = number | null | undefined | Timestamp<number | null | undefined>;

/** A value on a chart whose `x` is `'elapsed'` or `'number'`. */
export interface PlacedPoint {
  /** Its place on the x axis. Elapsed time is in milliseconds. */
  readonly x: number;
  /** Null, undefined, NaN and the infinities leave a gap. */
  readonly value: number | null | undefined;
}

/** Each point is added to the line, and each array replaces it. */
export type ChartValues<Point = ChartPoint> =
  Observable<Point | readonly Point[]> | readonly Point[];

/** A line with a unit or a look of its own. */
export interface ChartLine<Point = ChartPoint> {
  /** Its points. */
  readonly values: ChartValues<Point>;
  /** Default: the chart's. Lines in a second unit get an axis on the right. */
  readonly unit?: string;
  /** How many decimals its figures show. Default: the chart's. */
  readonly digits?: number;
  /** Default: one that no other line has. */
  readonly color?: Bindable<Color | undefined>;
  /** For a plan or a limit. */
  readonly dashed?: boolean;
  /** Holds each value until the next, as a setting or a switch does. */
  readonly step?: boolean;
}

/** The props of {@link chart}. */
export interface ChartProps<
  Id extends string = string,
  Point = ChartPoint,
> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** The x axis: the time of day (the default), a time since some start, or plain numbers. */
  readonly x?: 'time' | 'elapsed' | 'number';
  /**
   * The lines, by name. A bare number is plotted at the time that it arrives, and those of an
   * array a second apart. For points from before a phone connected, use {@link history}.
   */
  readonly series: Readonly<Record<string, ChartValues<Point> | ChartLine<Point>>>;
  /** How many of its latest points each line keeps. Default 120, or 10,000 if `x` is not time. */
  readonly keep?: number;
  /** The bottom of the left axis. Default: to fit. */
  readonly min?: Bindable<number>;
  /** The top of the left axis. Default: to fit. */
  readonly max?: Bindable<number>;
  /** The height of the plot in pixels, without its caption. Default: to suit the screen. */
  readonly height?: Bindable<number>;
  /** Shown after each line's figure. */
  readonly unit?: string;
  /** How many decimals the figures show. Default: up to two. */
  readonly digits?: number;
}

const xAxis = is.fixed(is.word(X_AXES));
const LOOK: is.Rules = {
  unit: is.text,
  digits: output.digits,
  color: is.color,
  dashed: is.fixed(is.flag),
  step: is.fixed(is.flag),
};

const lineWidget = (items: is.Rule, keep: number): Widget =>
  widget('series', {
    rules: { ...LOOK, note: is.text, x: xAxis, items, keep: is.keep(keep) },
    plainItems: (points) => (points as readonly LinePoint[]).filter(([, value]) => value !== null),
    standIn(node) {
      const figure = formatReading({ ...node, value: node.items.at(-1)?.[1] });
      // A label cannot follow a plan as time goes by, so it says which value it shows.
      const isPlan = node.x === undefined || node.x === 'time' ? node.ahead : node.dashed;
      const note = figureLine(isPlan ? `${node.note} (last)` : node.note, figure);
      return { kind: 'label', id: node.id, note };
    },
  });

const LINES = {
  time: lineWidget(pointRules.time, 120),
  elapsed: lineWidget(pointRules.elapsed, 10_000),
  number: lineWidget(pointRules.number, 10_000),
};

const definition = widget('chart', {
  rules: {
    note: output.note,
    x: xAxis,
    min: output.reading,
    max: output.reading,
    height: is.positive,
  },
  check: is.minBelowMax,
  standIn: (node, parts, lines) => captioned(parts, node.note, table(lines, 2)),
});

const isValues = (input: unknown): input is ChartValues<unknown> =>
  isObservable(input) || Array.isArray(input);

/** Live lines. A browser fetches the code for it only when it is first shown one. */
export function chart<const Id extends string = never>(
  props:
    | (ChartProps<Id> & { readonly x?: 'time' })
    | (ChartProps<Id, PlacedPoint | null | undefined> & { readonly x: 'elapsed' })
    | (ChartProps<Id, PlacedPoint | number | null | undefined> & { readonly x: 'number' }),
): Leaf<Id, 'note'>;
/** Live lines, whose props were typed beforehand. */
export function chart<const Id extends string = never>(props: ChartProps<Id>): Leaf<Id, 'note'>;
export function chart(props: ChartProps<string, unknown>): Leaf<string, 'note'> {
  const { series, keep, unit, digits, ...rest } = props;
  const { x } = rest;
  const subject = describe('chart', props.id, props.note);
  readProps({ x: xAxis }, { x }, () => subject);
  const kind = LINES[x ?? 'time'];
  const named = is.isRecord(series) && !isObservable(series) ? Object.entries(series) : [];
  const noSeries = 'its series must name one or more Observables, as in { CPU: cpu$ }';
  if (named.length === 0) throw badLayout(subject, noSeries);

  const lines = named.map(([note, given]) => {
    const { values, ...look } = isValues(given) ? { values: given } : { ...given };
    if (!isValues(values)) throw badLayout(subject, noSeries);
    const where = (): string => `${describe('series', note)} of ${subject}`;
    if (!isObservable(values)) readProps({ values: kind.rules.items! }, { values }, where);
    const items = isObservable(values) ? values : of(values);
    const line = { note, x, items, keep, unit, digits, ...readProps(LOOK, look, where) };
    return element(kind, line);
  });
  const units = new Set(lines.map((line) => line.props.unit || ''));
  if (units.size > 2)
    throw badLayout(subject, `its lines have ${units.size} units, and there are axes for two`);
  return element(definition, rest, lines);
}
