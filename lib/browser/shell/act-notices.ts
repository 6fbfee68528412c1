// Marks the elements whose acts wait, and those that hold a draft.
import { findInput, type Screen } from '../../client/screen';
import type { LayoutNode } from '../../protocol/nodes';
import { createPart } from '../loading/parts';
import { setAttribute } from '../rendering/dom';

/** It is needed only while the link works. */
export const drafts = createPart(() => import('./drafts.js'));

export function showMark(el: HTMLElement, screen: Screen, { id }: LayoutNode): void {
  const isKept = screen.drafts.get(id)?.isKept;
  const mark = isKept ? 'kept' : screen.waiting.has(id) ? 'waiting' : undefined;
  if (mark === el.dataset.mark) return;
  const input = [mark, el.dataset.mark].includes('kept') && findInput(screen, id);
  setAttribute(el, 'data-mark', mark);
  if (input) void drafts.load().then(({ showDraft }) => showDraft(el, screen, input));
}
