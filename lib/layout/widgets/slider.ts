import { isInt32, nearestStep } from '../../protocol/values';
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
  accept: (node, value) =>
    typeof value === 'number' && value >= node.min && value <= node.max
      ? nearestStep(node, value)
      : undefined,
  standIn(node, parts) {
    const { id, value, min, max, step, enabled, commits, note, unit, figure } = node;
    const integer = [value, min, max, step].every(isInt32);
    const notify = node.notify && !commits;
    const field = { id, value, min, max, enabled, notify, integer, signed: min < 0, weight: 2 };
    const controls = [
      parts.button('less', '−', () => nearestStep(node, node.value - node.step)),
      { kind: 'numberInput' as const, ...field },
      ...(commits ? [parts.submit('submit', 'Set')] : []),
      parts.button('more', '+', () => nearestStep(node, node.value + node.step)),
    ];
    const range = `${formatExact(min, step)} to ${formatExact(max, step)}`;
    const line = figure === undefined ? figureLine(note, range, unit) : figureLine(note, figure);
    const caption = withError((note ?? figure) === undefined ? undefined : line, node.error);
    const body = node.direction === 'vertical' ? pile(controls.reverse()) : divide('row', controls);
    return captioned(parts, caption, body);
  },
});

/** A number to drag. A drag is throttled, and its last value always arrives. */
export function slider<const Id extends string = never>(
  props: SliderProps<Id> = {},
): Input<Id, number> {
  const { min = 0, max = 100 } = props;
  const range = typeof min === 'number' && typeof max === 'number' ? max - min : Infinity;
  const step = props.step ?? (range > 0 && range <= 1 ? Number((range / 100).toPrecision(12)) : 1);
  const complete = { ...props, min, max, step };
  return element(definition, withFlags(complete));
}
