import {
  catchError,
  combineLatest,
  EMPTY,
  isObservable,
  type Observable,
  of,
  startWith,
} from 'rxjs';
import { ascending, isInt32, nearestStep, nextStep } from '../../protocol/values';
import { formatExact } from '../../protocol/figures';
import { captioned, divide, figureLine, pile } from '../parts';
import * as is from '../rules';
import type { Bindable, Input, InputProps, Note } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';
import { notifyRules, withFlags } from './field';

/** The props of {@link slider}. */
export interface SliderProps<Id extends string = string> extends InputProps<Id, number> {
  /** Default 0. */
  readonly min?: Bindable<number>;
  /** Default 100. */
  readonly max?: Bindable<number>;
  /** Default 1, or a hundredth of the range if that is 1 or less. */
  readonly step?: Bindable<number>;
  /** Shown after the value. */
  readonly unit?: Bindable<string>;
  /** Text to show in place of the value and its unit, such as `2:41` or `−12 dB`. */
  readonly figure?: Bindable<Note | undefined>;
  /** `vertical` makes it a fader, which fills the height that it is given. Default `horizontal`. */
  readonly direction?: 'horizontal' | 'vertical';
  /**
   * With `commit`, a drag is sent when the finger is lifted. If false, the client keeps it to itself
   * until `ui.read` or a button's `reports` asks.
   */
  readonly notify?: boolean | 'commit';
}

const definition = widget('slider', {
  rules: {
    ...is.input,
    ...notifyRules,
    value: is.orElse(is.number, 0),
    min: is.orElse(is.number, 0),
    max: is.orElse(is.number, 100),
    step: is.orElse(is.positive, 1),
    unit: is.text,
    figure: { ...is.text, fallback: undefined },
    direction: is.fixed(is.word(['horizontal', 'vertical'])),
  },
  check: is.minBelowMax,
  initial: (node) => nearestStep(node, 0),
  accept(node, value) {
    const { min, max } = ascending(node);
    const isWithin = typeof value === 'number' && value >= min && value <= max;
    return isWithin ? nearestStep(node, value) : undefined;
  },
  standIn(node, parts) {
    const { id, value, enabled, commits, note, unit, figure } = node;
    const { min, max, step } = ascending(node);
    const integer = [value, min, max, step].every(isInt32);
    const notify = node.notify && !commits;
    const field = { id, value, min, max, enabled, notify, integer, signed: min < 0, weight: 2 };
    const controls = [
      parts.button('less', '−', () => nextStep(node, node.value, -1)),
      { kind: 'numberInput' as const, ...field },
      ...(commits ? [parts.submit('submit', 'Set')] : []),
      parts.button('more', '+', () => nextStep(node, node.value, 1)),
    ];
    const range = `${formatExact(min, step)} to ${formatExact(max, step)}`;
    const line = figure === undefined ? figureLine(note, range, unit) : figureLine(note, figure);
    const caption = withError((note ?? figure) === undefined ? undefined : line, node.error);
    const body = node.direction === 'vertical' ? pile(controls.reverse()) : divide('row', controls);
    return captioned(parts, caption, body);
  },
});

function stepFor(min: number, max: number): number {
  const range = Math.abs(max - min);
  return range > 0 && range <= 1 ? Number((range / 100).toPrecision(12)) : 1;
}

/** It follows bounds that change. Their own props report their errors. */
function defaultStep(min: Bindable<number>, max: Bindable<number>): Bindable<number> {
  if (!isObservable(min) && !isObservable(max)) return stepFor(min, max);
  const follow = (bound: Bindable<number>, fallback: number): Observable<number> =>
    isObservable(bound) ? bound.pipe(startWith(fallback)) : of(bound);
  return combineLatest([follow(min, 0), follow(max, 100)], stepFor).pipe(catchError(() => EMPTY));
}

/** A number to drag. A drag is throttled, and its last value always arrives. */
export function slider<const Id extends string = never>(
  props: SliderProps<Id> = {},
): Input<Id, number> {
  const { min = 0, max = 100 } = props;
  const complete = { ...props, min, max, step: props.step ?? defaultStep(min, max) };
  return element(definition, withFlags(complete));
}
