// Which packet carries which value. The page imports this, so it stays free of io-ts.
import type { ValuePacket } from './client-packets';
import type { LayoutNode } from './nodes';
import type { ServerPacket, SetValuePacket } from './server-packets';
import type { Value } from './values';

function wireType(
  node: LayoutNode,
  value: Value,
): 'Bool' | 'Text' | 'Point' | 'Json' | 'Int' | 'FloatPoint' {
  if (node.kind === 'state') return 'Json';
  if (typeof value === 'boolean') return 'Bool';
  if (typeof value === 'string') return 'Text';
  if (typeof value === 'object') return Array.isArray(value) ? 'Json' : 'Point';
  return 'integer' in node && node.integer ? 'Int' : 'FloatPoint';
}

/** The packet with which a server gives an input a value. */
export const setValuePacket = (node: LayoutNode, value: Value): SetValuePacket =>
  ({ type: `Set${wireType(node, value)}Value`, id: node.id, value }) as SetValuePacket;

/** The packet with which a client tells an input's value. */
export function valuePacket(node: LayoutNode, value: Value, automatic: boolean): ValuePacket {
  const type = `${wireType(node, value)}Value${automatic ? 'InfoAutoUpdate' : ''}`;
  return { type, id: node.id, value } as ValuePacket;
}

export const isSetValue = (packet: ServerPacket): packet is SetValuePacket =>
  'value' in packet && packet.type !== 'SetProperty';
