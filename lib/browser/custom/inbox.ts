// Messages wait with their node, since the code of its widget may still be on its way. The shell
// puts them there, and takes only types from here, which keeps this file out of the first load.
import type { LayoutNode } from '../../protocol/nodes';
import type { ServerPacketOf } from '../../protocol/server-packets';

export const MAX_WAITING = 10_000;
export type MaxWaiting = typeof MAX_WAITING;

type Message = ServerPacketOf<'Message'>;
export type Addressee = LayoutNode & { inbox?: Message[] };

export const inboxOf = (node: Addressee): Message[] => (node.inbox ??= []);
