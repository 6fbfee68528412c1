// TAU has no tabs, dialogs or natural heights, so pages are made that stand in for them.
import { divide, gap, rowsOf } from '../../layout/parts';
import { say } from '../../protocol/language';
import type { LayoutNode, NodeOf, PageNode } from '../../protocol/nodes';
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
  above: LayoutNode[] = [],
  below: LayoutNode[] = [],
): Omit<PageNode, 'id'> {
  const body = faces.add(root) ?? gap();
  const isScrolling = scrolls(root);
  const rows = isScrolling ? rowsOf(body) : ROWS_ON_A_SCREEN - 1;
  const barRows = [...above, ...below].reduce((sum, bar) => sum + rowsOf(bar), 0);
  const spare = isScrolling ? ROWS_ON_A_SCREEN - rows - barRows : 0;
  const pieces = [...above, body, ...(spare > 0 ? [gap()] : []), ...below];
  const weights = [...above.map(rowsOf), rows, ...(spare > 0 ? [spare] : []), ...below.map(rowsOf)];
  const rowHeight = Math.ceil(Math.max(screen.width, screen.height) / ROWS_ON_A_SCREEN);
  const overflows = isScrolling && (spare < 0 || screen.width > screen.height);
  return {
    height: overflows ? Math.max(ROWS_ON_A_SCREEN, rows + barRows) * rowHeight : undefined,
    root: pieces.length > 1 ? divide('column', pieces, weights) : body,
  };
}

export function layoutPages(faces: Faces, shown: ShownLayout, screen: Size): PageNode[] {
  const { layout, node, roots, home } = shown;
  const { speech } = shown.tree.stage;
  const pages = layout.pages.map(({ id }, at) => ({ ...(roots[at]!.node as NodeOf<'page'>), id }));
  return pages.map((page, at) => {
    const link = (goTo: string, note: string): LayoutNode => {
      const id = faces.register(`#tabs-${at}`, goTo, { does: 'nothing' });
      return { kind: 'button', id, note, enabled: goTo !== page.id, goTo };
    };
    const missing =
      page.missing && say(page.missing === 'gone' ? 'pageGone' : 'partNotShown', {}, speech);
    const heading: LayoutNode = {
      kind: 'label',
      id: '',
      note: missing ?? page.title ?? '',
      weight: 3,
    };
    const links =
      page.tab === false && page.id !== home
        ? [link(home, say('back', {}, speech)), heading]
        : pages.flatMap(({ id, title, tab }) =>
            node.tabs && tab !== false ? link(id, title ?? id) : [],
          );
    const [header = [], footer = []] = [shown.header, shown.footer].map((bar) =>
      bar && page.id === shown.current ? [faces.add(bar) ?? gap()] : [],
    );
    const above = links.length > 0 ? [divide('row', links), ...header] : header;
    const { height, root } = fit(faces, roots[at]!, screen, above, footer);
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
