import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacket } from '../protocol/server-packets';
import { isInput } from '../protocol/tree';
import { setValuePacket } from '../protocol/value-packets';

/** The packet of TAU version 6 that tells a client one prop of a node, if there is one. */
export function propPacket(node: LayoutNode, name: string): ServerPacket | undefined {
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
