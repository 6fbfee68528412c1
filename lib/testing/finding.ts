// Finds on a screen what a test names, and says so plainly when a user could not.
import type { Screen } from '../client/screen';
import { quote, TauError } from '../protocol/errors';
import type { LayoutNode } from '../protocol/nodes';
import { propsOf, rootsOf, walk } from '../protocol/tree';
import type { Instance } from '../scene/instance';
import type { Scene } from '../scene/scene';
import { below, shownNodes, shownRoots } from './shown';

export const cannot = (deed: string, target: string, why: string): TauError =>
  new TauError('refused-input', `A user could not ${deed} ${quote(target)}: ${why}.`);

const subtree = (instance: Instance): Instance[] => [
  instance,
  ...instance.children.flatMap(subtree),
];

/** What shows while a list is empty has the list's own path. */
const isRow = ({ parent, scope }: Instance): boolean =>
  parent?.node.kind === 'list' && scope.path !== parent.scope.path;

const rowAround = (instance: Instance | undefined): Instance | undefined =>
  !instance || isRow(instance) ? instance : rowAround(instance.parent);

/** The list or table that the program knows a row to be in. */
const ownerOf = ({ parent }: Instance): Instance | undefined =>
  parent?.element.content && 'isParents' in parent.element.content ? parent.parent : parent;

/**
 * Looks on the whole screen, or in one row. A client has ids of the library's making for all that is
 * in a row, a part or a dialog, so the scene is asked which ones the program's names stand for.
 */
export class Finder {
  constructor(
    private readonly screen: Screen,
    private readonly scene: Scene,
    private readonly within?: Instance,
  ) {}

  /** All that shows, in reading order. */
  get shown(): LayoutNode[] {
    const all = shownNodes(this.screen);
    const root = this.within && this.nodeOf(this.within);
    if (!this.within) return all;
    return root && all.includes(root) ? below(root) : [];
  }

  /** By id or, failing that, by note. What is in a dialog comes first, and then a control that shows. */
  find(target: string): LayoutNode {
    const found = this.search(target);
    if (found) return found;
    const names = this.instances.flatMap(({ element, name }) =>
      element.id === undefined || element.kind === 'page' ? [] : name,
    );
    const hint = this.screen.layout
      ? `The ids are ${names.slice(0, 20).map(quote).join(', ') || 'none'}. For a tab use goTo, and for a question use answer.`
      : 'No layout has been shown.';
    if (this.instances.some((each) => this.isNamed(each, target)))
      throw new TauError(
        'unknown-id',
        `The client has no element ${quote(target)}: it is hidden, or TAU shows it as several. Name one of those by its note.`,
      );
    const where = this.within ? ` in the row ${quote(this.within.scope.path.slice(0, -1))}` : '';
    throw new TauError(
      'unknown-id',
      `No element${where} has the id or note ${quote(target)}. ${hint}`,
    );
  }

  /** Finds a control that a user could operate now. */
  findUsable<N extends LayoutNode>(
    target: string,
    deed: string,
    fits: (node: LayoutNode) => node is N,
  ): N {
    const found = this.find(target);
    const node = [found, ...this.selectorsOf(found)].find(fits);
    if (!node) throw cannot(deed, target, `it is a ${found.kind}`);
    const why = this.whyUnusable(node);
    if (why) throw cannot(deed, target, why);
    if (this.hasTwin(found, target))
      throw cannot(deed, target, 'several rows have it; take one with row()');
    return node;
  }

  /** By its key, by `LIST/KEY`, or by something in it. */
  row(target: string): Finder {
    const rows = this.showingFirst(
      this.instances
        .filter((each) => isRow(each) && each !== this.within)
        .sort((a, b) => a.depth - b.depth),
    );
    let row = rows.find(
      ({ scope }) => scope.key === target || scope.path === `${this.path}${target}/`,
    );
    for (
      let node = row ? undefined : this.search(target);
      node && !row;
      node = this.screen.parents.get(node)
    ) {
      const { id } = node;
      row = rows.find((each) => each.node.id === id);
    }
    if (!row)
      throw new TauError('unknown-id', `No row has the key ${quote(target)}, or shows that.`);
    return new Finder(this.screen, this.scene, row);
  }

  /** The id by which a user could move a row now. */
  movable(target: string): string {
    const row = this.row(target).within?.children[0];
    const node = row && this.nodeOf(row);
    const why = node?.kind === 'movable' ? this.whyUnusable(node) : 'it has no handle';
    if (why || !node) throw cannot('move', target, why ?? '');
    return node.id;
  }

  /** The keys of the rows that the client has for a list or table. Without a target, for the first. */
  keys(target?: string): string[] {
    const lists = this.showingFirst(
      this.instances.filter(({ node }) => node.kind === 'list' || node.kind === 'table'),
    );
    const list = lists.find(
      (each) =>
        target === undefined || this.isNamed(each, target) || propsOf(each.node).note === target,
    );
    if (!list)
      throw new TauError('unknown-id', `There is no list or table ${quote(target ?? 'here')}.`);
    const roots = [...rootsOf(this.screen.layout), ...this.screen.dialogs];
    const keys: string[] = [];
    for (const root of roots) {
      walk(root, ({ id }) => {
        const row = this.scene.find(id);
        if (row && isRow(row) && ownerOf(row) === list) keys.push(row.scope.key ?? '');
      });
    }
    return keys;
  }

  private get path(): string {
    return this.within?.scope.path ?? '';
  }

  private get instances(): Instance[] {
    const { layout, dialogs } = this.scene;
    const roots = [...(dialogs?.children.toReversed() ?? []), ...(layout?.roots ?? [])];
    return (this.within ? [this.within] : roots).flatMap(subtree);
  }

  /** Those in a dialog or on the page that shows go before those on other pages. */
  private showingFirst(instances: Instance[]): Instance[] {
    const { layout, dialogs } = this.scene;
    const at = layout?.layout.pages.findIndex(({ id }) => id === this.screen.page) ?? -1;
    const isShowing = (each: Instance): boolean =>
      each.isIn(layout?.roots[at]) || each.isIn(dialogs);
    return instances.toSorted((a, b) => Number(isShowing(b)) - Number(isShowing(a)));
  }

  /** Whether a node was named by its note, and a sibling of its row shows that note too. */
  private hasTwin(node: LayoutNode, note: string): boolean {
    const rowOf = ({ id }: LayoutNode): Instance | undefined => rowAround(this.scene.find(id));
    const row = rowOf(node);
    if (!row || propsOf(node).note !== note) return false;
    return this.shown.some((other) => {
      const otherRow =
        other.kind === node.kind && propsOf(other).note === note ? rowOf(other) : row;
      return otherRow !== row && otherRow?.parent === row.parent;
    });
  }

  private isNamed({ element, name }: Instance, target: string): boolean {
    const { page, key } = this.screen;
    const paths = this.within || key === undefined ? [this.path] : ['', `${page}/${key}/`];
    return element.id !== undefined && paths.some((path) => name === path + target);
  }

  private nodeOf({ node }: Instance): LayoutNode | undefined {
    return this.screen.nodes.get(node.id)?.[0];
  }

  private search(target: string): LayoutNode | undefined {
    const { screen, within } = this;
    const [byId] = within ? [] : (screen.nodes.get(target) ?? []);
    if (byId && screen.dialogs.length === 0) return byId;
    const { instances } = this;
    const named = instances.flatMap(
      (each) => (this.isNamed(each, target) && this.nodeOf(each)) || [],
    );
    return named[0] ?? byId ?? this.searchNotes(target) ?? this.searchRows(instances, target);
  }

  private searchNotes(note: string): LayoutNode | undefined {
    const { screen, within } = this;
    const layers = within ? [this.shown] : shownRoots(screen).toReversed().map(below);
    const candidates = layers.flatMap((nodes) => [
      ...nodes.filter((node) => 'enabled' in node),
      ...nodes,
    ]);
    const roots = within ? [this.nodeOf(within)] : rootsOf(screen.layout);
    for (const root of roots) if (root) walk(root, (node) => candidates.push(node));
    return (
      candidates.find((node) => propsOf(node).note === note) ??
      candidates.find((node) => node.kind === 'card' && node.title === note)
    );
  }

  /** `LIST/KEY` is a row, and `LIST/KEY/NOTE` something in it. */
  private searchRows(instances: Instance[], target: string): LayoutNode | undefined {
    const whole = this.path + target;
    const row = instances.findLast(
      (each) => isRow(each) && each !== this.within && `${whole}/`.startsWith(each.scope.path),
    );
    if (!row) return undefined;
    const rest = whole.slice(row.scope.path.length);
    return rest === '' ? this.nodeOf(row) : new Finder(this.screen, this.scene, row).search(rest);
  }

  /** What selects the table's row that a node is, or is text in. TAU has a button for that. */
  private selectorsOf(node: LayoutNode): LayoutNode[] {
    const instance = 'enabled' in node ? undefined : this.scene.find(node.id);
    const row = [instance?.children[0], instance?.parent].find(
      (each) => each?.node.kind === 'tableRow',
    );
    const ids = row ? [row.node.id, `${row.node.id}/select`] : [];
    return ids.flatMap((id) => this.screen.nodes.get(id) ?? []);
  }

  private whyUnusable(node: LayoutNode): string | undefined {
    const { screen } = this;
    if (!shownNodes(screen).includes(node)) {
      const holds = (root: LayoutNode): boolean =>
        root === node || (root.children?.some(holds) ?? false);
      const page = screen.layout?.pages.find(({ root }) => holds(root))?.id ?? screen.page;
      return page === screen.page
        ? 'it is hidden'
        : `it is on another page; goTo(${quote(page)}) first`;
    }
    const dialog = screen.dialogs.at(-1);
    if (dialog && !below(dialog).includes(node)) return 'a dialog is over it';
    if (node.kind === 'button' && node.busy) return 'it is busy';
    return 'enabled' in node && !node.enabled ? 'it is disabled' : undefined;
  }
}
