import type { LayoutNode } from '../../protocol/nodes';
import { CENTRE, type Point } from '../../protocol/values';
import { captioned, gap, table } from '../parts';
import * as is from '../rules';
import type { Input, InputProps } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';

/** The props of {@link pad}. */
export interface PadProps<Id extends string = string> extends InputProps<Id, Point> {
  /** Returns to the centre when it is let go, or within a second if the phone falls silent. */
  readonly spring?: boolean;
}

const isOnAxis = (input: unknown): input is number =>
  is.isFiniteNumber(input) && Math.abs(input) <= 1;

const readPoint = (input: unknown): Point | undefined =>
  is.isRecord(input) && isOnAxis(input.x) && isOnAxis(input.y)
    ? { x: input.x, y: input.y }
    : undefined;

const NUDGE = 0.25;
const nudge = (from: number, by: number): number => Math.max(-1, Math.min(1, from + by * NUDGE));

const definition = widget('pad', {
  rules: {
    ...is.input,
    value: is.orElse({ expects: '{ x, y }, each from -1 to 1', read: readPoint }, CENTRE),
    spring: is.fixed(is.orElse(is.flag, false)),
  },
  accept: (_, value) => readPoint(value),
  standIn(node, parts) {
    const arrow = (name: string, note: string, x: number, y: number): LayoutNode =>
      parts.button(name, note, () =>
        node.spring ? { x, y } : { x: nudge(node.value.x, x), y: nudge(node.value.y, y) },
      );
    const centre = parts.button('centre', `${node.value.x}, ${node.value.y}`, () => CENTRE);
    const keys = [
      [gap(), arrow('up', '↑', 0, 1), gap()],
      [arrow('left', '←', -1, 0), centre, arrow('right', '→', 1, 0)],
      [gap(), arrow('down', '↓', 0, -1), gap()],
    ];
    return captioned(parts, withError(node.note, node.error), table(keys.flat(), 3));
  },
});

/** A surface with two axes: a place to set or, with `spring`, a joystick. */
export function pad<const Id extends string = never>(props: PadProps<Id> = {}): Input<Id, Point> {
  return element(definition, props);
}
