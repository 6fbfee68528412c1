import { toHex, toRgb } from '../../protocol/colors';
import { captioned, divide } from '../parts';
import * as is from '../rules';
import type { Input, InputProps } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';

const definition = widget('colorInput', {
  rules: { ...is.input, value: is.orElse(is.color, '#000000') },
  accept: (_, value) =>
    typeof value === 'string' && /^#[0-9a-f]{6}$/i.test(value) ? value.toLowerCase() : undefined,
  standIn(node, parts) {
    const fields = ['red', 'green', 'blue'].map((name, index) => {
      const withPart = (typed: number): string => toHex(toRgb(node.value).with(index, typed));
      return parts.number(name, toRgb(node.value)[index] ?? 0, 255, withPart);
    });
    const caption = `${node.note ?? 'Colour'} (red, green, blue)`;
    return captioned(parts, withError(caption, node.error), divide('row', fields));
  },
});

/** A colour to pick. Its value is a string like `#ff8800`. */
export function colorInput<const Id extends string = never>(
  props: InputProps<Id, string> = {},
): Input<Id, string> {
  return element(definition, props);
}
