// TAU has no tabs, dialogs or natural heights, so pages are made that stand in for them.
import { divide, gap, rowsOf } from '../../layout/parts';
import type { LayoutNode, PageNode } from '../../protocol/nodes';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { traitsOf } from '../../protocol/traits';
import type { Instance, Size } from '../../scene/instance';
import type { ShownLayout } from '../../scene/shown-layout';
import type { Faces } from './faces';

const ROWS_ON_A_SCREEN = 14;
const scrolls = ({ node, children }: Instance): boolean =>
  traitsOf(node).isBoxless ? children.some(scrolls) : traitsOf(node).scrolls === true;

/** A page's root, and the height that it needs if that is more than the screen's. */
export function fit(
  faces: Faces,
  root: Instance,
  screen: Size,
  tabs: LayoutNode[] = [],
): Omit<PageNode, 'id'> {
  const body = faces.add(root) ?? gap();
  const isScrolling = scrolls(root);
  const rows = isScrolling ? rowsOf(body) : ROWS_ON_A_SCREEN - 1;
  const spare = isScrolling ? ROWS_ON_A_SCREEN - rows - tabs.length : 0;
  const pieces = [...tabs, body, ...(spare > 0 ? [gap()] : [])];
  const weights = [...tabs.map(() => 1), rows, ...(spare > 0 ? [spare] : [])];
  const rowHeight = Math.ceil(Math.max(screen.width, screen.height) / ROWS_ON_A_SCREEN);
  const overflows = isScrolling && (spare < 0 || screen.width > screen.height);
  return {
    height: overflows ? Math.max(ROWS_ON_A_SCREEN, rows + tabs.length) * rowHeight : undefined,
    root: pieces.length > 1 ? divide('column', pieces, weights) : body,
  };
}

export function layoutPages(
  faces: Faces,
  { layout, node, roots }: ShownLayout,
  screen: Size,
): PageNode[] {
  return layout.pages.map((page, at) => {
    const tabs = (node.tabs ? layout.pages : []).map(({ id: goTo, title }): LayoutNode => {
      const id = faces.register(`#tabs-${at}`, goTo, { does: 'nothing' });
      return { kind: 'button', id, note: title ?? goTo, enabled: goTo !== page.id, goTo };
    });
    const { height, root } = fit(faces, roots[at]!, screen, node.tabs ? [divide('row', tabs)] : []);
    return {
      id: page.id,
      height: page.height ?? (node.height === undefined ? height : undefined),
      root,
    };
  });
}

export function questionPage(question: ServerPacketOf<'Confirm'>): PageNode {
  const answer = (name: 'yes' | 'no'): LayoutNode => ({
    kind: 'button',
    id: `${question.id}/${name}`,
    note: question[name],
    enabled: true,
  });
  const text: LayoutNode = { kind: 'label', id: '', note: question.note, weight: 4 };
  return {
    id: '#question',
    root: divide('column', [text, divide('row', [answer('no'), answer('yes')])]),
  };
}
