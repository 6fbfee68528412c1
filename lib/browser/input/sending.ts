// What a hold and a drag tell the server while they last.
import { interval, type Subscription } from 'rxjs';
import { edit } from '../../client/edits';
import type { InputNode } from '../../protocol/nodes';
import { HOLD_REPEAT_MS } from '../../protocol/timing';
import type { Value } from '../../protocol/values';
import type { Model } from '../rendering/widget';

/** Tells the server that a control is still held, until this is unsubscribed. */
export const keepHolding = ({ screen, node: { id } }: Model): Subscription =>
  interval(HOLD_REPEAT_MS).subscribe(() => screen.send({ type: 'Hold', id, phase: 'still' }));

const DRAG_INTERVAL_MS = 40;

export interface Drag {
  move(value: Value): void;
  /** Sends the last value, even if it was sent before: the server may have changed its mind since. */
  end(): void;
}

export function startDrag(model: Model<InputNode>): Drag {
  const { screen, node: first } = model;
  function send(value: Value): void {
    const { node } = model;
    const isThere = node.id === first.id && screen.nodes.get(node.id)?.includes(node);
    if (isThere && node.enabled) edit(screen, node, value);
  }
  let last: Value | undefined;
  let sent: Value | undefined;
  let waiting: number | undefined;
  // By hand, since `throttleTime` adds 2.5 kB gzipped to the first load.
  function flush(): void {
    waiting = undefined;
    if (last === undefined || last === sent) return;
    send((sent = last));
    waiting = setTimeout(flush, DRAG_INTERVAL_MS);
  }
  return {
    move(value) {
      last = value;
      if (waiting === undefined) flush();
    },
    end() {
      clearTimeout(waiting);
      if (last !== undefined) send(last);
    },
  };
}
