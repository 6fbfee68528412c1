import { isInt32, nearestStep } from '../../protocol/values';
import { formatFigure } from '../../protocol/figures';
import { captioned, divide, figureLine } from '../parts';
import * as is from '../rules';
import type { Bindable, Input, InputProps } from '../types';
import { element, widget } from '../widget';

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
}

const definition = widget('slider', {
  rules: {
    ...is.input,
    value: is.orElse(is.number, 0),
    min: is.orElse(is.number, 0),
    max: is.orElse(is.number, 100),
    step: is.orElse(is.positive, 1),
    unit: is.text,
  },
  check: is.minBelowMax,
  initial: (node) => nearestStep(node, 0),
  accept: (node, value) =>
    typeof value === 'number' && value >= node.min && value <= node.max
      ? nearestStep(node, value)
      : undefined,
  standIn(node, parts) {
    const { id, value, min, max, step, enabled, notify, note, unit } = node;
    const integer = [value, min, max, step].every(isInt32);
    const field = { id, value, min, max, enabled, notify, integer, signed: min < 0, weight: 2 };
    const controls = divide('row', [
      parts.button('less', '−', () => nearestStep(node, node.value - node.step)),
      { kind: 'numberInput', ...field },
      parts.button('more', '+', () => nearestStep(node, node.value + node.step)),
    ]);
    const range = `${formatFigure(min)} to ${formatFigure(max)}`;
    return captioned(parts, note === undefined ? note : figureLine(note, range, unit), controls);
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
  return element(definition, complete);
}
