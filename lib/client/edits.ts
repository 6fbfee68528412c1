// What the user does to the inputs of a screen, and how that is settled with the server.
import { traitsOf } from '../protocol/traits';
import type { InputNode } from '../protocol/nodes';
import type { SetValuePacket } from '../protocol/server-packets';
import { propsOf } from '../protocol/tree';
import { valuePacket } from '../protocol/value-packets';
import { same, type Value } from '../protocol/values';
import type { Draft } from './draft';
import { findInput, type Screen } from './screen';

/** Whether the server had not yet seen the user's last edit of an input, when it had seen `seen`. */
const isAhead = ({ drafts }: Screen, id: string, seen = Infinity): boolean =>
  (drafts.get(id)?.edit ?? 0) > seen;

export function draftOf({ drafts }: Screen, id: string): Draft {
  const draft = drafts.get(id) ?? { edit: 0 };
  drafts.set(id, draft);
  return draft;
}

const MAX_UNDO = 16;

/** Tells the server what an input holds. */
export function report(screen: Screen, node: InputNode, automatic: boolean): void {
  const draft = draftOf(screen, node.id);
  const packet = valuePacket(node, node.value, automatic);
  if (automatic) {
    propsOf(packet).edit = draft.edit = ++screen.edit;
    draft.undo = [
      ...(draft.undo?.slice(-MAX_UNDO) ?? []),
      { edit: draft.edit, value: draft.known ?? node.value },
    ];
  }
  draft.known = undefined;
  screen.send(packet);
}

function change(screen: Screen, node: InputNode, value: Value): void {
  draftOf(screen, node.id).known ??= node.value;
  propsOf(node).value = value;
  if (node.notify) report(screen, node, true);
}

/** Lets the text in a field count. */
export function settle(screen: Screen, id: string): void {
  const [draft, node] = [screen.drafts.get(id), findInput(screen, id)];
  if (!draft?.typing || !node) return;
  const { value = draft.before, pause } = draft.typing;
  clearTimeout(pause);
  draft.typing = undefined;
  if (!node.enabled) discard(screen, node);
  else if (value !== undefined && value !== node.value) change(screen, node, value);
}

/** The user has finished typing: with Enter, by leaving the field, or by using another control. */
export function commit(screen: Screen): void {
  for (const [id, draft] of screen.drafts) {
    settle(screen, id);
    draft.before = undefined;
  }
}

/** The user has changed an input. */
export function edit(screen: Screen, node: InputNode, value: Value): void {
  Object.assign(draftOf(screen, node.id), { fault: undefined, typing: undefined });
  // A custom widget may save its state by itself, while the user is still typing elsewhere.
  if (node.kind !== 'state') commit(screen);
  change(screen, node, value);
}

/** Forgets what the user did to an input and the server has not heard of. */
export function discard(screen: Screen, node: InputNode): void {
  const draft = draftOf(screen, node.id);
  clearTimeout(draft.typing?.pause);
  propsOf(node).value = draft.known ?? node.value;
  draft.known = draft.fault = draft.typing = draft.before = undefined;
  screen.display.change(node, 'value');
}

/** Whether a value from the server replaces what the input holds. */
export function yieldsTo(screen: Screen, packet: SetValuePacket): boolean {
  // The user's later edit is on its way, and the server will answer that if it disagrees.
  if (isAhead(screen, packet.id, packet.edit)) return false;
  // Being told the same value again is no reason to disturb what is half typed.
  const input = findInput(screen, packet.id);
  if (input?.notify && input.value === packet.value) return true;
  // Text that is about to count is later still, so it stays.
  const draft = screen.drafts.get(packet.id);
  if (draft?.typing) draft.before = packet.value;
  else screen.drafts.delete(packet.id);
  return true;
}

/** Moves into a new layout what the user did to the old one, where the server cannot know of it. */
export function carryOver(
  screen: Screen,
  old: InputNode,
  node: InputNode,
  draft: Draft,
  seen = Infinity,
): void {
  if (draft.edit > seen || same(draft.known, node.value)) propsOf(node).value = old.value;
  else if (same(old.value, node.value)) draft.known = undefined;
  else if (draft.typing) draft.before = node.value;
  else if (screen.carried === node.id) return edit(screen, node, old.value);
  else return;
  screen.drafts.set(node.id, draft);
}

/** The link is back, and edits after `seen` were lost. Typing is sent again; a tap is undone. */
export function recover(screen: Screen, seen: number): void {
  screen.pageEdit = 0;
  for (const [id, draft] of screen.drafts) {
    if (draft.edit <= seen) continue;
    const node = findInput(screen, id);
    if (node && traitsOf(node).isField) {
      report(screen, node, true);
    } else if (node) {
      screen.drafts.delete(id);
      propsOf(node).value = draft.undo?.find(({ edit }) => edit > seen)?.value ?? node.value;
      screen.display.change(node, 'value');
    }
  }
}
