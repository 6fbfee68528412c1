// What the user does to the inputs of a screen, and how that is settled with the server.
import type { InputNode, LayoutNode, NodeOf } from '../protocol/nodes';
import type { SetValuePacket } from '../protocol/server-packets';
import { isInput, propsOf } from '../protocol/tree';
import { valuePacket } from '../protocol/value-packets';
import { same, type Value } from '../protocol/values';
import type { Draft } from './draft';
import { enclosing, findInput, type Screen, switchPage } from './screen';
import { type FieldNode, readTyped, type Typed } from './typed';

/** Whether the server had not yet seen the user's last edit of an input, when it had seen `seen`. */
const isAhead = ({ drafts }: Screen, id: string, seen = Infinity): boolean =>
  (drafts.get(id)?.edit ?? 0) > seen;

function draftOf({ drafts }: Screen, id: string): Draft {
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

/** The user has changed an input. */
export function edit(screen: Screen, node: InputNode, value: Value): void {
  const draft = draftOf(screen, node.id);
  draft.fault = undefined;
  draft.known ??= node.value;
  propsOf(node).value = value;
  if (node.notify) report(screen, node, true);
}

/** The user has changed the text of a field. Only what makes a new value is sent. */
export function type(screen: Screen, node: FieldNode, text: string): Typed {
  const typed = readTyped(node, text);
  if (typed.fault === undefined && typed.value !== node.value) edit(screen, node, typed.value);
  draftOf(screen, node.id).fault = typed.fault;
  return typed;
}

const below = (node: LayoutNode | undefined): LayoutNode[] =>
  node && node.visible !== false ? [node, ...(node.children ?? []).flatMap(below)] : [];

/** All that shows in the form around a node. */
export const formMates = (screen: Screen, node: LayoutNode): LayoutNode[] =>
  below(enclosing(screen, node, 'form'));

/** The user has clicked a button. If it reports a field that holds no value, that is given instead. */
export function click(screen: Screen, node: NodeOf<'button'>): InputNode | undefined {
  if (node.busy) return undefined;
  const inForm = node.form ? formMates(screen, node).filter(isInput) : [];
  const inputs = node.reports?.flatMap((id) => findInput(screen, id) ?? []) ?? [];
  if (node.form === 'submit') inputs.push(...inForm);
  const faulty = inputs.find(({ id }) => screen.drafts.get(id)?.fault);
  if (faulty) return faulty;
  if (node.form === 'revert') for (const input of inForm) discard(screen, input);
  for (const input of inputs) report(screen, input, true);
  screen.send({ type: 'ButtonClick', id: node.id });
  if (node.exclusive) {
    // Deaf from now on, not from when the server says so. The server says when it is over.
    node.busy = true;
    screen.display.change(node, 'busy');
  }
  if (node.goTo !== undefined) switchPage(screen, node.goTo, 'user');
  return undefined;
}

/** Forgets what the user did to an input and the server has not heard of. */
function discard(screen: Screen, node: InputNode): void {
  const draft = draftOf(screen, node.id);
  propsOf(node).value = draft.known ?? node.value;
  draft.known = draft.fault = undefined;
  screen.display.change(node, 'value');
}

/** Whether a value from the server replaces what the input holds. */
export function yieldsTo(screen: Screen, packet: SetValuePacket): boolean {
  // The user's later edit is on its way, and the server will answer that if it disagrees.
  if (isAhead(screen, packet.id, packet.edit)) return false;
  // Being told the same value again is no reason to disturb what is half typed.
  const input = findInput(screen, packet.id);
  if (!input?.notify || input.value !== packet.value) screen.drafts.delete(packet.id);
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
    if (node?.kind === 'textInput' || node?.kind === 'numberInput') {
      report(screen, node, true);
    } else if (node) {
      screen.drafts.delete(id);
      propsOf(node).value = draft.undo?.find(({ edit }) => edit > seen)?.value ?? node.value;
      screen.display.change(node, 'value');
    }
  }
}
