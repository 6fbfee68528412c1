// Turns a scene, and each change to it, into packets.
import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacket } from '../protocol/server-packets';
import { isInput, propsOf } from '../protocol/tree';
import { same } from '../protocol/values';
import { setValuePacket } from '../protocol/value-packets';
import { picturesInUse, releasePicture, settlePicture } from './pictures';
import { type Cell, isCell, type Scene } from './scene';
import { type Slot, valueOf } from './slot';
import { changesOnTau, layoutOnTau } from './stand-ins';

/** A question stands in for the whole layout on a TAU client, which has no dialogs. */
export const isCovered = ({ peer }: Scene): boolean =>
  peer.device.kind === 'tau' && peer.questions?.[0] !== undefined;

/** Sends the whole layout, with every value as it is now. */
export function paintLayout(scene: Scene): void {
  const { peer } = scene;
  const replaced = [];
  for (const slot of scene.allSlots) {
    if (slot.rule.mode === 'picture') replaced.push(settlePicture(slot, true));
    slot.sent = slot.rule.mode === 'list' ? 0 : valueOf(slot);
  }
  if (peer.device.kind === 'tau') {
    if (peer.isPainted) scene.repaintedAtBeat = scene.beats;
    peer.isPainted = true;
  }
  if (!isCovered(scene)) {
    const tree = peer.device.kind === 'tau' ? layoutOnTau(scene) : scene.node;
    const layout = { ...tree, images: picturesInUse(peer) };
    // The tree goes on changing, which a subscriber that keeps the packet must not see.
    const isWatched = peer.outbound.observed;
    peer.outbound.append({
      type: 'LayoutUpdate',
      layout: isWatched ? structuredClone(layout) : layout,
    });
  }
  for (const shown of replaced) if (shown) releasePicture(peer, shown);
}

/** The packet of TAU version 6 that tells a client one prop of a node, if there is one. */
export function tauPacketFor(node: LayoutNode, name: string): ServerPacket | undefined {
  const { id } = node;
  if (name === 'note' && 'note' in node) return { type: 'SetNote', id, note: node.note ?? '' };
  if (name === 'value' && isInput(node)) return setValuePacket(node, node.value);
  if (name === 'enabled' && 'enabled' in node)
    return { type: 'SetEnabled', id, enabled: node.enabled === true };
  if (name !== 'image' || (node.kind !== 'image' && node.kind !== 'button')) return undefined;
  return node.image === undefined
    ? { type: 'ClearImageRefForElem', id }
    : { type: 'SetImageRefForElem', id, image: node.image };
}

/** A client that never reports its switches must not make the list grow. */
const MAX_ECHOES = 16;

function paintOwnProp(scene: Scene, name: string, value: unknown): void {
  const { outbound, device } = scene.peer;
  if (name === 'start') {
    scene.echoes = [...(scene.echoes ?? []), String(value)].slice(-MAX_ECHOES);
    outbound.append({ type: 'SwitchLayoutSheet', id: String(value) });
  } else if (device.kind === 'browser') {
    outbound.append({ type: 'SetProperty', id: '', name, value: value ?? null });
  }
}

function paintProp(slot: Slot, cell: Cell, lacking: unknown): void {
  const { scene, name } = slot;
  const { outbound, device } = scene.peer;
  const { node } = cell;
  if (device.kind === 'tau') {
    const packets = changesOnTau(scene, cell, name);
    if (name === 'value') slot.setAtBeat = scene.beats;
    if (packets) for (const packet of packets) outbound.append(packet);
    else paintLayout(scene);
  } else if ('items' in node && name === 'items') {
    outbound.append({ type: 'Append', id: node.id, items: node.items.slice(-Number(lacking)) });
  } else {
    const value = propsOf(node)[name] ?? null;
    outbound.append(tauPacketFor(node, name) ?? { type: 'SetProperty', id: node.id, name, value });
  }
}

/** Sends one prop, unless the client has it already. */
export function paintChange(slot: Slot): void {
  const { scene, owner, rule, sent } = slot;
  const replaced = rule.mode === 'picture' ? settlePicture(slot, false) : undefined;
  slot.sent = rule.mode === 'list' ? 0 : valueOf(slot);
  if (!same(sent, slot.sent) && !isCovered(scene)) {
    if (isCell(owner)) paintProp(slot, owner, sent);
    else paintOwnProp(scene, slot.name, slot.sent);
  }
  if (replaced) releasePicture(scene.peer, replaced);
}
