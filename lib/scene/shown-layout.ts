import { layoutRules } from '../layout/layout';
import { isDetail } from '../layout/page';
import { rule } from '../layout/rules';
import type { Layout } from '../layout/types';
import { describe } from '../layout/widget';
import type { LayoutTree } from '../protocol/nodes';
import { Bindings } from './bindings';
import { Detail } from './detail';
import { followContent } from './followers';
import type { Instance } from './instance';
import { Scope } from './scope';
import type { Slot } from './slot';
import type { Stage } from './stage';
import { type Place, Tree } from './tree';

type OwnProps = Omit<LayoutTree, 'pages' | 'header' | 'footer'>;

/** One showing of a layout: its own props, its pages, and the page that the user is on. */
export class ShownLayout extends Bindings<OwnProps, Instance> implements Place {
  protected readonly isShown = true;
  readonly tree: Tree;
  /** Each page in order, and then the header and the footer, if it has them. */
  readonly roots: readonly Instance[];
  /** The last page that the user was on and that has a tab. Back leads there if nothing else is known. */
  home: string;
  /** The key that goes with the page that is being set. */
  private coming: readonly [page: string, key: string] | undefined;

  /** Subscribes to all that the layout binds. Throws if it is past a limit. */
  constructor(
    readonly layout: Layout,
    stage: Stage<Instance>,
  ) {
    super({ id: layout.id }, stage);
    const { pages, header, footer } = layout;
    const scope = new Scope(layout.ids);
    const elements = [...pages.map(({ element }) => element), header ?? [], footer ?? []].flat();
    this.tree = new Tree(stage, this, followContent);
    this.roots = this.tree.mountRoots(elements.map((element) => ({ element, scope })));
    this.fill(layoutRules, layout.props);
    this.home = this.first;
    if (this.home !== pages[0]?.id) this.node.start ??= this.home;
  }

  get description(): string {
    return describe('layout', this.layout.id);
  }

  get header(): Instance | undefined {
    return this.layout.header && this.roots[this.layout.pages.length];
  }

  get footer(): Instance | undefined {
    return this.layout.footer && this.roots.at(-1);
  }

  /** The id of the page that the user is on. */
  get current(): string {
    return this.node.start ?? this.first;
  }

  /** The present page is the node's `start`, so that a layout which is sent again keeps it. */
  get page(): Slot {
    const isPage = rule('the id of one of its pages', (id) => this.hasPage(id));
    this.node.start = this.current;
    return this.slot('start', { ...isPage, fallback: this.first });
  }

  hasPage(id: unknown): boolean {
    return this.layout.pages.some((page) => page.id === id);
  }

  hasId(id: string): boolean {
    return this.layout.ids.has(id);
  }

  /** Takes the user to a page. */
  go(id: string, key = ''): void {
    const { page, node } = this;
    const before = node.startKey;
    this.withKey(id, key, () => page.push(id));
    if (node.startKey !== before) page.resend();
  }

  /** The user has gone to a page. A client that knows of no keys stays with the one that it has. */
  arrive(id: string, key: string | undefined): void {
    const { page } = this;
    if (key === undefined) page.receive(id);
    else this.withKey(id, key, () => page.receive(id));
  }

  /** Keeps the user on their page, unless the program has asked for a different start. */
  keepPageOf(previous: ShownLayout): void {
    const { current, home, node } = previous;
    const { start } = this.layout.props;
    if (start !== undefined && start !== previous.layout.props.start) return;
    if (current === this.current || !this.hasPage(current)) return;
    if (this.hasPage(home)) this.home = home;
    this.node.start = current;
    this.open(node.startKey);
  }

  override assign(slot: Slot, isFromUser: boolean): void {
    const kept = slot.value === this.node.start ? this.node.startKey : undefined;
    super.assign(slot, isFromUser);
    if (slot.name !== 'start') return;
    const [page, key] = this.coming ?? [];
    this.coming = undefined;
    this.open(page === slot.value ? key : kept);
  }

  override retire(): void {
    super.retire();
    for (const root of this.roots) root.retire();
  }

  override end(): void {
    for (const root of this.roots) this.tree.unmount(root, true);
    super.end();
  }

  private get first(): string {
    return this.layout.pages.find((page) => !isDetail(page))!.id;
  }

  private withKey(id: string, key: string, setPage: () => void): void {
    this.coming = [id, key];
    setPage();
    this.coming = undefined;
  }

  /** Ends any other detail page, and then makes the present one if it is one. */
  private open(key = ''): void {
    const { pages } = this.layout;
    const at = pages.findIndex(({ id }) => id === this.current);
    const detail = this.roots[at]?.content;
    if (detail instanceof Detail) this.node.startKey = key;
    else delete this.node.startKey;
    if (!detail && pages[at]?.tab !== false) this.home = this.current;
    for (const { content } of this.roots)
      if (content instanceof Detail && content !== detail) content.key$.next(undefined);
    // What has just ended may have sent the user elsewhere.
    if (detail instanceof Detail && this.current === pages[at]?.id)
      detail.key$.next(this.node.startKey);
  }
}
