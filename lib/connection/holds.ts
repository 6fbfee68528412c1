// Buttons that are held, and pads that spring back. Either may be driving a motor, so the server
// lets go by itself unless the client keeps saying that the finger is still there.
import { BehaviorSubject } from 'rxjs';
import { flag } from '../layout/rules';
import { HOLD_EXPIRY_MS } from '../protocol/timing';
import { CENTRE, same } from '../protocol/values';
import { type Cell, isUsable, type Scene } from './scene';
import { push, set, slotOf } from './slot';

export interface Hold {
  /** Runs for as long as the control is held. */
  expiry?: NodeJS.Timeout;
  held$?: BehaviorSubject<boolean>;
}

export function heldOf(scene: Scene, cell: Cell): BehaviorSubject<boolean> {
  const hold = (cell.hold ??= {});
  if (hold.held$) return hold.held$;
  hold.held$ = new BehaviorSubject(false);
  (scene.holdable ??= new Set()).add(cell);
  if (scene.phase === 'ended') hold.held$.complete();
  // Clients report presses only for the buttons whose presses are wanted.
  else set(slotOf(scene, cell, 'holdable', flag), true);
  return hold.held$;
}

function press(cell: Cell): void {
  const hold = (cell.hold ??= {});
  if (hold.expiry) return void hold.expiry.refresh();
  hold.expiry = setTimeout(() => release(cell), HOLD_EXPIRY_MS);
  hold.held$?.next(true);
}

export function release({ hold, node, slots }: Cell): void {
  if (!hold?.expiry) return;
  clearTimeout(hold.expiry);
  hold.expiry = undefined;
  hold.held$?.next(false);
  if (node.kind !== 'pad' || !slots?.value) return;
  if (!same(node.value, CENTRE)) push(slots.value, CENTRE);
  // Whoever follows the client's moves must hear of this one too.
  slots.value.scene.peer.events.value?.next({ id: node.id, value: CENTRE, automatic: true });
}

/** Called when something has been disabled or hidden. */
export function releaseUnusable({ holdable = new Set() }: Scene): void {
  for (const cell of holdable) if (!isUsable(cell)) release(cell);
}

export function receiveHold(cell: Cell, phase: 'down' | 'still' | 'up'): void {
  if (phase === 'up' || !isUsable(cell)) release(cell);
  // Once the server has let go, a late "still" must not start the motor again.
  else if (phase === 'still') cell.hold?.expiry?.refresh();
  else if (cell.hold?.held$) press(cell);
}

/** Called before a client's move of a pad is passed on. */
export function movePad(scene: Scene, cell: Cell, to: unknown): void {
  if (cell.node.kind !== 'pad' || !cell.node.spring) return;
  (scene.holdable ??= new Set()).add(cell);
  if (!same(to, CENTRE)) return press(cell);
  clearTimeout(cell.hold?.expiry);
  cell.hold = undefined;
}

export const hasSprungBack = ({ node, hold }: Cell, from: unknown): boolean =>
  node.kind === 'pad' && node.spring && !hold?.expiry && !same(from, CENTRE);

/** A TAU client tells of clicks only, so there each click is the briefest of holds. */
export function tap(cell: Cell): void {
  receiveHold(cell, 'down');
  release(cell);
}

export function endHold(cell: Cell): void {
  release(cell);
  cell.hold?.held$?.complete();
}
