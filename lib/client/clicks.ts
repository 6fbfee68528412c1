// What a click and the Enter key do, in a form and outside one.
import { routeOf } from '../protocol/address';
import type { InputNode, LayoutNode, NodeOf } from '../protocol/nodes';
import { isInput, walk } from '../protocol/tree';
import { commit, discard, draftOf, report } from './edits';
import { enclosing, findInput, type Screen, switchPage } from './screen';
import type { FieldNode } from './typed';

const shown = (node: LayoutNode | undefined): LayoutNode[] =>
  node && node.visible !== false ? [node, ...(node.children ?? []).flatMap(shown)] : [];

/** The user has clicked a button. If it needs a field that holds no value, that is given instead. */
export function click(screen: Screen, node: NodeOf<'button'>): InputNode | undefined {
  if (node.busy || !node.enabled) return undefined;
  const form = node.form && enclosing(screen, node, 'form');
  if (form && node.form === 'revert') walk(form, (each) => isInput(each) && discard(screen, each));
  commit(screen);
  const reported = node.reports?.flatMap((id) => findInput(screen, id) ?? []) ?? [];
  const inForm = shown(form).filter(isInput);
  const faulty = [...reported, ...inForm].find(({ id }) => screen.drafts.get(id)?.fault);
  if (faulty) return faulty;
  // The server has the rest of a form, and perhaps in a newer state than this screen.
  const unsent = inForm.filter(({ id }) => screen.drafts.get(id)?.known !== undefined);
  for (const input of [...reported, ...unsent]) report(screen, input, true);
  if (node.form === 'submit') for (const { id } of inForm) draftOf(screen, id).isSubmitted = true;
  if (node.exclusive) {
    // It ignores taps from now on, not from when the server says so. The server says when that ends.
    node.busy = true;
    screen.display.change(node, 'busy');
  }
  screen.send({ type: 'ButtonClick', id: node.id });
  if (!node.confirm) follow(screen, node);
  return undefined;
}

/** The user has tapped an item, outside its controls. */
export function clickItem(screen: Screen, node: NodeOf<'item'>): void {
  commit(screen);
  screen.send({ type: 'ButtonClick', id: node.id });
  follow(screen, node);
}

function follow(screen: Screen, { goTo }: NodeOf<'button' | 'item'>): void {
  const [page, key] = goTo === undefined ? [] : routeOf(goTo);
  if (page !== undefined) switchPage(screen, page, 'user', key);
}

/** The user has pressed Enter in a field. If a field with no value is in the way, that is given. */
export function pressEnter(screen: Screen, node: FieldNode): InputNode | undefined {
  const before = screen.edit;
  commit(screen);
  const draft = screen.drafts.get(node.id);
  if (draft?.fault) return node;
  if (node.submits) {
    // Even text that was sent before: the program may have set another, which is yet to arrive.
    if ((draft?.edit ?? 0) <= before) report(screen, node, true);
    draftOf(screen, node.id).isUnsaved = false;
    return void screen.send({ type: 'Submit', id: node.id });
  }
  if (draft?.isKept && node.notify) report(screen, node, true);
  const form = enclosing(screen, node, 'form');
  const save = shown(form).find(
    (each): each is NodeOf<'button'> =>
      each.kind === 'button' && each.form === 'submit' && enclosing(screen, each, 'form') === form,
  );
  return save && click(screen, save);
}
