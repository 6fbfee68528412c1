// The state of a form as its user is to see it. The server cannot know of edits that have not reached it.
import type { LayoutNode, NodeOf } from '../protocol/nodes';
import type { FormState } from '../protocol/form-state';
import type { Screen } from './screen';

/** All that is below a node, less what is in a form inside it. */
export const outsideForms = ({ children = [] }: LayoutNode): LayoutNode[] =>
  children.flatMap((child) => (child.kind === 'form' ? child : [child, ...outsideForms(child)]));

function isUnsent({ drafts }: Screen, { id }: LayoutNode): boolean {
  const draft = drafts.get(id);
  return draft?.isUnsaved === true || (draft?.typing ?? draft?.fault ?? draft?.known) !== undefined;
}

export function stateOf(screen: Screen, form: NodeOf<'form'>): FormState {
  const { state = 'unchanged' } = form;
  const inside = outsideForms(form);
  if (inside.some((node) => node.kind === 'button' && node.form === 'submit' && node.busy))
    return 'saving';
  const isClean = state === 'unchanged' || state === 'saved';
  return isClean && inside.some((node) => isUnsent(screen, node)) ? 'unsaved' : state;
}

/** Whether a form below this node holds what has not been saved. */
export const hasUnsaved = (screen: Screen, node: LayoutNode): boolean =>
  (node.kind === 'form' && !['unchanged', 'saved'].includes(stateOf(screen, node))) ||
  (node.children ?? []).some((child) => hasUnsaved(screen, child));
