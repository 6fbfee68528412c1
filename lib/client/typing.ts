// When the text in a field starts to count. A page fetches this with its fields.
import { draftOf, settle } from './edits';
import type { Screen } from './screen';
import { type FieldNode, readTyped, type Typed } from './typed';

const PAUSE_MS = 1000;

/**
 * The user has changed the text of a field. Plain text counts at once. The start of a number, a
 * time or a date is another one, so those wait for `commit` or a pause.
 */
export function type(screen: Screen, node: FieldNode, text: string): Typed {
  const typed = readTyped(node, text);
  const draft = draftOf(screen, node.id);
  clearTimeout(draft.typing?.pause);
  draft.fault = typed.fault;
  draft.text = text;
  draft.typing = { value: typed.fault === undefined ? typed.value : undefined };
  const isPlain = node.kind === 'textInput' && !node.commits;
  if (!isPlain) draft.before ??= draft.isKept ? draft.known : node.value;
  if (isPlain || !node.notify) settle(screen, node.id);
  else if (!node.commits) draft.typing.pause = setTimeout(settle, PAUSE_MS, screen, node.id);
  return typed;
}
