// The tree of what is on the page: one entry for each node, with its widget if it has a box.
import { say } from '../../protocol/language';
import type { LayoutNode } from '../../protocol/nodes';
import { h } from './dom';
import { hasOwnId, type Model, type Widget } from './widget';

export interface Mounted {
  /** The top of a page, or of the dialogs, has neither node nor parent. */
  readonly node?: LayoutNode;
  readonly parent?: Mounted;
  /** Whether it is as tall as it needs, and not as its share of the room. */
  readonly flows?: boolean;
  isPlaceholder?: boolean;
  /** Says that some of its children were left out. */
  notice?: HTMLElement;
  model?: Model;
  widget?: Widget;
  children: Mounted[];
}

/** The nearest one, from here upward, that has a box. */
export const hostOf = (mounted: Mounted): Mounted =>
  mounted.widget || !mounted.parent ? mounted : hostOf(mounted.parent);

/** Whether a node's children are laid out as those of its host. */
export const isBoxless = ({ kind }: LayoutNode, host: Mounted): boolean =>
  kind === 'group' ||
  kind === 'page' ||
  (kind === 'list' && /^(grid|table)$/.test(host.node?.kind ?? ''));

const isEmptyList = (node?: LayoutNode): boolean => node?.kind === 'list' && node.empty === true;

/** The elements that stand for these in their host. Those in place of a list's rows are marked so. */
export function boxesOf(
  all: readonly Mounted[],
  boxes: HTMLElement[] = [],
  isInEmpty = false,
): HTMLElement[] {
  for (const mounted of all) {
    const { node, parent, widget } = mounted;
    const isPlaceholder = isInEmpty || isEmptyList(parent?.node);
    if (widget && isPlaceholder !== mounted.isPlaceholder)
      widget.el.classList.toggle('placeholder', (mounted.isPlaceholder = isPlaceholder));
    if (widget) boxes.push(widget.el);
    else if (node?.visible !== false) boxesIn(mounted, boxes, isPlaceholder);
  }
  return boxes;
}

/** The elements that stand for its children. */
export function boxesIn(
  parent: Mounted,
  boxes: HTMLElement[] = [],
  isInEmpty = false,
): HTMLElement[] {
  if (parent.node?.leftOut)
    boxes.push(
      (parent.notice ??= h('div.element.missing.flow', { role: 'status' }, say('leftOut'))),
    );
  return boxesOf(parent.children, boxes, isInEmpty);
}

/** The kinds that the user can do nothing to but scroll. */
const PASSIVE = /^(label|readout|progress|gauge|image|log|chart|series|space)$/;

/**
 * What a node has in common with one of the last layout, if it may take over its widget. For one
 * that takes input, only its name or the author's id will do: the same place may now be another row's.
 */
export function keyOf(node: LayoutNode, path: string): string | undefined {
  const kind =
    node.kind +
    ('multiline' in node && node.multiline ? 'Area' : node.kind === 'list' ? node.direction : '');
  if ('draftName' in node && node.draftName) return `${kind};${node.draftName}`;
  if (hasOwnId(node)) return `${kind};${node.id}`;
  const isPassive = !('enabled' in node) && (node.children || PASSIVE.test(kind));
  return isPassive ? `${path};${kind}` : undefined;
}

/** The widgets of a layout that is being replaced, by their keys. */
export function sparesOf(pages: ReadonlyMap<string, Mounted>): Map<string, Mounted> {
  const spare = new Map<string, Mounted>();
  function collect(mounted: Mounted, path: string): void {
    const key = mounted.node && keyOf(mounted.node, path);
    if (key && !spare.has(key) && !mounted.widget?.standsIn) spare.set(key, mounted);
    mounted.children.forEach((child, at) => collect(child, `${key ?? path}/${at}`));
  }
  for (const [key, { children }] of pages) children.forEach((root) => collect(root, key));
  return spare;
}
