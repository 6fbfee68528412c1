// Holds a client to the layout. What passes reaches the program; for the rest the client is put right.
import { describe } from '../layout/widget';
import type { ClientPacketOf, ValuePacket } from '../protocol/client-packets';
import { guard, quote, TauError, wrapError } from '../protocol/errors';
import { isInput, propsOf, walk } from '../protocol/tree';
import { same, type Value } from '../protocol/values';
import { hasSprungBack, movePad, tap } from './holds';
import { isCovered } from './paint';
import type { Peer } from './peer';
import { request, type RequestOptions, takeValueRequest } from './requests';
import { type Cell, hasPage, isCell, isUsable, pageSlot, type Scene } from './scene';
import { receive, resend, type Slot, slotOf, UNKNOWN, valueOf } from './slot';
import { findPart } from './stand-ins';

/** The slot of one of a cell's props, if its kind has that prop. */
export function propSlot(scene: Scene, cell: Cell, name: string): Slot | undefined {
  const rule = cell.element.widget.rules[name];
  return rule && slotOf(scene, cell, name, rule);
}

function refuse(peer: Peer, what: string, why: string): TauError {
  const error = new TauError('refused-input', `${what} was refused: ${why}.`);
  peer.host.report(error, 'client');
  return error;
}

const whyUnusable = (cell: Cell): string =>
  propsOf(cell.node).enabled ? 'it is hidden' : 'it is disabled';

function putRight(scene: Scene, cell: Cell, name: 'value' | 'enabled'): void {
  const slot = propSlot(scene, cell, name);
  if (!slot) return;
  if (name === 'enabled') forgetEnabled(cell);
  resend(slot);
}

/** Makes the comparison of faces find that every piece lacks its enabled flag. */
function forgetEnabled({ face }: Cell): void {
  if (face) walk(face, (part) => 'enabled' in part && (propsOf(part).enabled = undefined));
}

function callHandler(peer: Peer, cell: Cell): void {
  const onClick = cell.element.props.onClick as (() => unknown) | undefined;
  if (!onClick) return;
  const fail = (error: unknown): void => {
    const context = `The onClick of ${describe('button', cell.element.id, propsOf(cell.node).note)} failed`;
    peer.host.report(wrapError('handler-failed', context, error), 'program');
  };
  guard(onClick, fail);
}

export function receiveClick(peer: Peer, id: string): void {
  const { scene } = peer;
  if (peer.isRaw) return peer.events.click?.next(id);
  const action = scene?.actions?.get(id);
  if (scene && action) {
    if (action.cell && action.click) takeValue(scene, action.cell, action.click(), true, UNKNOWN);
    return;
  }
  const cell = scene?.cells.get(id);
  if (!scene || cell?.node.kind !== 'button') {
    refuse(peer, `A click on ${quote(id)}`, 'the layout has no such button');
  } else if (!isUsable(cell)) {
    refuse(peer, `A click on ${quote(id)}`, whyUnusable(cell));
    putRight(scene, cell, 'enabled');
  } else {
    if (cell.hold && peer.device.kind === 'tau') tap(cell);
    peer.events.click?.next(id);
    cell.clicks?.next();
    callHandler(peer, cell);
  }
}

/** Gives the value that was taken, or the reason that none was. `held` is what the client shows. */
function takeValue(
  scene: Scene,
  cell: Cell,
  offered: Value | undefined,
  automatic: boolean,
  held: unknown = offered,
): Value | TauError {
  const { node, element } = cell;
  const slot = propSlot(scene, cell, 'value');
  // Repeating the program's own value is always allowed, even out of bounds or while disabled.
  const isUnchanged = slot && same(offered, valueOf(slot));
  const value =
    isUnchanged || offered === undefined ? offered : element.widget.accept?.(node, offered);
  // What was typed before an input was disabled may still be asked for.
  const isAllowed = isUsable(cell) || isUnchanged || (!automatic && propsOf(node).notify === false);
  if (!slot || value === undefined || !isAllowed) {
    putRight(scene, cell, 'value');
    if (!isAllowed) putRight(scene, cell, 'enabled');
    const why = isAllowed ? `it does not fit that ${node.kind}` : whyUnusable(cell);
    return refuse(scene.peer, `A value for ${quote(node.id)}`, why);
  }
  const sentAtBeat = Math.max(slot.setAtBeat ?? -Infinity, scene.repaintedAtBeat ?? -Infinity);
  if (automatic && scene.beats - sentAtBeat < 2) slot.mayHaveCrossed = true;
  movePad(scene, cell, value);
  receive(slot, value, held);
  // A subscriber may have caused a pad to be let go, and then the centre must be the last word.
  if (!hasSprungBack(cell, value)) scene.peer.events.value?.next({ id: node.id, value, automatic });
  return value;
}

/** A number typed into one piece of a stand-in. */
function takePart(
  scene: Scene,
  cell: Cell,
  id: string,
  typed: Value,
  toValue: (typed: number) => Value,
): void {
  const part = findPart(cell.face, id);
  if (part) propsOf(part).value = typed;
  const isWhole = typeof typed === 'number' && Number.isInteger(typed);
  takeValue(scene, cell, isWhole ? toValue(typed) : undefined, true, UNKNOWN);
}

export function receiveValue(peer: Peer, packet: ValuePacket): void {
  const { scene } = peer;
  const { id, value } = packet;
  const automatic = packet.type.endsWith('InfoAutoUpdate');
  if (peer.isRaw) return peer.events.value?.next({ id, value, automatic });
  const action = scene?.actions?.get(id);
  if (scene && action?.cell && action.type)
    return takePart(scene, action.cell, id, value, action.type);

  const asked = automatic ? undefined : takeValueRequest(peer, id);
  const cell = scene?.cells.get(id);
  if (!scene || !cell || !isInput(cell.node)) {
    if (asked)
      asked.resolve(packet); // the layout was replaced after the request was sent
    else refuse(peer, `A value for ${quote(id)}`, 'the layout has no such input');
    return;
  }
  if (asked?.isOutdated?.()) {
    // The program has set or replaced the input since it asked, and the answer must not undo that.
    if (cell.element.widget.accept?.(cell.node, value) !== undefined) return asked.resolve(packet);
    return asked.reject(
      refuse(peer, `A value for ${quote(id)}`, `it does not fit that ${cell.node.kind}`),
    );
  }
  const part = findPart(cell.face, id);
  if (part && isInput(part)) propsOf(part).value = value;
  const taken = takeValue(scene, cell, value, automatic);
  if (taken instanceof TauError) asked?.reject(taken);
  else asked?.resolve({ ...packet, value: taken } as ValuePacket);
}

export function receivePage(peer: Peer, { id, edit }: ClientPacketOf<'LayoutSheetSwitched'>): void {
  const { scene } = peer;
  if (scene && hasPage(scene, id)) {
    // Only a switch by the user is numbered, but a TAU client numbers none.
    const echo = edit === undefined ? (scene.echoes?.indexOf(id) ?? -1) : -1;
    scene.echoes = echo < 0 ? undefined : scene.echoes?.slice(echo + 1);
    if (echo < 0) receive(pageSlot(scene), id);
  } else if (!peer.isRaw) {
    return;
  }
  peer.events.page?.next(id);
}

/**
 * TAU does not number edits, so one may pass the server's own value in flight and leave the two
 * ends swapped. An edit made soon after a value was sent is checked at the next heartbeat.
 */
export function receiveHeartbeat(scene: Scene): void {
  scene.beats++;
  for (const slot of scene.allSlots) {
    if (!slot.mayHaveCrossed) continue;
    slot.mayHaveCrossed = false;
    if (isCell(slot.owner)) readValue(scene, slot.owner).catch(() => undefined);
  }
}

/** Asks the client what an input holds. */
export async function readValue(
  scene: Scene,
  cell: Cell,
  options?: RequestOptions,
): Promise<unknown> {
  const { id } = cell.node;
  const slot = propSlot(scene, cell, 'value');
  const part = findPart(cell.face, id);
  // A TAU client cannot be asked about what it does not have.
  const isAbsent =
    scene.peer.device.kind === 'tau' && (isCovered(scene) || !part || !isInput(part));
  if (isAbsent && !scene.peer.reason) return propsOf(cell.node).value;
  const revision = slot?.revision;
  const isOutdated = (): boolean => scene.phase === 'ended' || slot?.revision !== revision;
  const details = { ...options, what: `the value of ${quote(id)}`, isOutdated };
  return propsOf(await request(scene.peer, { type: 'GetValue', id }, details)).value;
}

/** Puts right whatever a browser changed while its link was down, and the server never heard of. */
export function resendInputs(scene: Scene): void {
  for (const cell of scene.cells.values()) {
    if (isInput(cell.node) && cell.node.notify) putRight(scene, cell, 'value');
  }
  if (scene.node.pages.length > 1) resend(pageSlot(scene));
}
