// A row of a list that has `onMove`. The list puts each of its rows in one.
import { divide, isShown, pile } from '../parts';
import * as is from '../rules';
import type { Element } from '../types';
import { element, widget } from '../widget';

const definition = widget('movable', {
  rules: { getKey: is.handler, onMove: is.handler },
  standIn({ id }, parts, children) {
    const steps = [parts.move('up', '↑', -1), parts.move('down', '↓', 1)];
    return { ...divide('row', [pile(children.filter(isShown)), ...steps], [6, 1, 1]), id };
  },
});

/** Its key is behind a function, so that it is not sent to the client. */
export function movable(key: unknown, onMove: unknown, row: unknown): Element<never> {
  const props = { id: undefined, getKey: () => key, onMove };
  return element(definition, props, [row]);
}
