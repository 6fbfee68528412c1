import { layoutRules } from '../layout/layout';
import { rule } from '../layout/rules';
import type { Layout } from '../layout/types';
import { describe } from '../layout/widget';
import type { LayoutTree } from '../protocol/nodes';
import { Bindings } from './bindings';
import type { Instance } from './instance';
import { Scope } from './scope';
import type { Slot } from './slot';
import { type Place, Tree, type TreeHost } from './tree';

/** One showing of a layout: its own props, its pages, and the page that the user is on. */
export class ShownLayout extends Bindings<Omit<LayoutTree, 'pages'>, TreeHost> implements Place {
  protected readonly isShown = true;
  readonly tree: Tree;
  /** Of each page, in order. */
  readonly roots: readonly Instance[];

  /** Subscribes to all that the layout binds. Throws if it is past a limit. */
  constructor(
    readonly layout: Layout,
    host: TreeHost,
  ) {
    super({ id: layout.id }, host);
    const scope = new Scope(layout.ids);
    this.tree = new Tree(host, this);
    this.roots = this.tree.mountRoots(layout.pages.map(({ root }) => ({ element: root, scope })));
    this.fill(layoutRules, layout.props);
  }

  get description(): string {
    return describe('layout', this.layout.id);
  }

  /** The present page is the node's `start`, so that a layout which is sent again keeps it. */
  get page(): Slot {
    const isPage = rule('the id of one of its pages', (id) => this.hasPage(id));
    const first = this.layout.pages[0]?.id;
    this.node.start ??= first;
    return this.slot('start', { ...isPage, fallback: first });
  }

  hasPage(id: unknown): boolean {
    return this.layout.pages.some((page) => page.id === id);
  }

  hasId(id: string): boolean {
    return this.layout.ids.has(id);
  }

  /** Keeps the user on their page, unless the program has asked for a different start. */
  keepPageOf(previous: ShownLayout): void {
    const current = previous.node.start ?? previous.layout.pages[0]?.id;
    const { start } = this.layout.props;
    if (start !== undefined && start !== previous.layout.props.start) return;
    const wouldShow = this.node.start ?? this.layout.pages[0]?.id;
    if (current !== wouldShow && this.hasPage(current)) this.node.start = current;
  }

  override retire(): void {
    super.retire();
    for (const root of this.roots) root.retire();
  }

  override end(): void {
    for (const root of this.roots) this.tree.unmount(root, true);
    super.end();
  }
}
