// Messages wait with their node, since the code of its widget may still be on its way.
import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacketOf } from '../protocol/server-packets';

export const MAX_WAITING = 10_000;

type Message = ServerPacketOf<'Message'>;

export const inboxOf = (node: LayoutNode & { inbox?: Message[] }): Message[] => (node.inbox ??= []);

export function keepMessage(node: LayoutNode, message: Message): void {
  if (inboxOf(node).push(message) > MAX_WAITING) inboxOf(node).pop();
}
