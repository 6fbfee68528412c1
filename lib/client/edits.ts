// What the user does to the inputs of a screen, and how that is settled with the server.
import type { InputNode, LayoutNode } from '../protocol/nodes';
import type { SetValuePacket } from '../protocol/server-packets';
import { traitsOf } from '../protocol/traits';
import { isInput, propsOf } from '../protocol/tree';
import { valuePacket } from '../protocol/value-packets';
import { same } from '../protocol/same';
import type { Value } from '../protocol/values';
import type { Draft } from './draft';
import { enclosing, findInput, type Screen } from './screen';

/** Whether the server had not yet seen the user's last edit of an input, when it had seen `seen`. */
const isAhead = ({ drafts }: Screen, id: string, seen = Infinity): boolean =>
  (drafts.get(id)?.edit ?? 0) > seen;

export function draftOf({ drafts }: Screen, id: string): Draft {
  const draft = drafts.get(id) ?? { edit: 0 };
  drafts.set(id, draft);
  return draft;
}

/** Whether what is put in an input is the user's work, to be kept, and not a command, which expires. */
export const isEntry = (screen: Screen, node: LayoutNode): boolean =>
  isInput(node) &&
  node.kind !== 'state' &&
  (traitsOf(node).isField || !node.notify || enclosing(screen, node, 'form') !== undefined);

function unmark(screen: Screen, node: InputNode, draft: Draft): void {
  if (!draft.isKept) return;
  draft.isKept = false;
  screen.display.change(node, 'mark');
}

/** Tells the server what an input holds. A repeat counts only if nobody has set the input since. */
export function report(
  screen: Screen,
  node: InputNode,
  automatic: boolean,
  isRepeat = false,
): void {
  const draft = draftOf(screen, node.id);
  const was = draft.known ?? node.value;
  // Only the user sends a draft that has been kept.
  if (!automatic && draft.isKept && node.notify) return screen.send(valuePacket(node, was, false));
  const packet = valuePacket(node, node.value, automatic);
  if (automatic) propsOf(packet).edit = draft.edit = ++screen.edit;
  if (automatic && node.kind === 'select' && node.multiple) propsOf(packet).was = was;
  draft.known = undefined;
  unmark(screen, node, draft);
  screen.send(packet, was, isRepeat);
}

function change(screen: Screen, node: InputNode, value: Value): void {
  const draft = draftOf(screen, node.id);
  draft.known ??= node.value;
  draft.isUnsaved = true;
  draft.isSubmitted = false;
  propsOf(node).value = value;
  if (node.notify) report(screen, node, true);
  else unmark(screen, node, draft);
}

/** Lets the text in a field count. */
export function settle(screen: Screen, id: string): void {
  const [draft, node] = [screen.drafts.get(id), findInput(screen, id)];
  if (!draft?.typing || !node) return;
  const { value = draft.before, pause } = draft.typing;
  const isValid = draft.typing.value !== undefined;
  clearTimeout(pause);
  draft.typing = undefined;
  if (!node.enabled) {
    screen.left$.next({
      node: { ...node, draftName: undefined },
      draft: { ...draft, typing: { value } },
    });
    discard(screen, node);
  } else if (!isValid && draft.isKept && value !== undefined) {
    // The server has heard nothing of a kept draft, so there is nothing to take back.
    [propsOf(node).value, draft.known] = [value, undefined];
    unmark(screen, node, draft);
  } else if (value !== undefined && value !== node.value) change(screen, node, value);
}

/** The user has finished typing: with Enter, by leaving the field, or by using another control. */
export function commit(screen: Screen): void {
  for (const [id, draft] of screen.drafts) {
    settle(screen, id);
    draft.before = undefined;
    const node = draft.isUnsaved && findInput(screen, id);
    const waits = node && (('submits' in node && node.submits) || enclosing(screen, node, 'form'));
    if (!waits) draft.isUnsaved = false;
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
  if (draft.isKept) draft.isUnsaved = false;
  unmark(screen, node, draft);
  screen.display.change(node, 'value');
}

/** A kept draft stays in its input, and the server now holds this. */
function keepOver(draft: Draft, value: Value): void {
  draft.known = value;
  if (draft.before !== undefined) draft.before = value;
}

/** Whether a value from the server replaces what the input holds. */
export function yieldsTo(screen: Screen, packet: SetValuePacket): boolean {
  // The user's later edit is on its way, and the server will answer that if it disagrees.
  if (isAhead(screen, packet.id, packet.edit)) return false;
  const [input, draft] = [findInput(screen, packet.id), screen.drafts.get(packet.id)];
  if (!input || !draft) return true;
  if (draft.isKept && !same(input.value, packet.value)) {
    keepOver(draft, packet.value);
    return false;
  }
  if (draft.isKept) draft.known = undefined;
  unmark(screen, input, draft);
  // Being told the same value again is no reason to disturb what is half typed.
  if (input.notify && same(input.value, packet.value)) return true;
  // Text that is about to count is later still, so it stays. So does text that is not finished.
  if (draft.typing || (draft.fault && draft.before !== undefined)) draft.before = packet.value;
  else screen.drafts.delete(packet.id);
  return true;
}

/** Moves into a new layout what the user did to the old one, if the server cannot know of it. */
export function carryOver(old: InputNode, node: InputNode, draft: Draft, seen: number): boolean {
  if (draft.isKept && !same(old.value, node.value)) keepOver(draft, node.value);
  if (draft.edit > seen || same(draft.known, node.value)) propsOf(node).value = old.value;
  else if (same(old.value, node.value)) draft.known = draft.isKept = undefined;
  else if (draft.typing) draft.before = node.value;
  else return false;
  return true;
}
