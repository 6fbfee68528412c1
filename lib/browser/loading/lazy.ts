// Widgets whose code is fetched when a layout first needs it.
import type { LayoutNode } from '../../protocol/nodes';
import { createPart, type Part } from './parts';
import type { Model, Widget } from '../rendering/widget';

type Render<N extends LayoutNode> = (model: Model<N>) => Widget;

export interface Lazy<N extends LayoutNode> {
  readonly part: Part<Render<N>>;
}

export interface Choice<N extends LayoutNode> {
  choose(node: N): Render<N> | Lazy<N>;
}

/** What the table of widgets holds for a kind of node. */
export type Entry<N extends LayoutNode = LayoutNode> = Render<N> | Lazy<N> | Choice<N>;

/** A widget that a file exports, as in `lazy(() => import('./gauge.js'), 'gauge')`. */
export const lazy = <K extends string, M extends Record<K, unknown>>(
  importIt: () => Promise<M>,
  name: K,
): { readonly part: Part<M[K]> } => ({ part: createPart(async () => (await importIt())[name]) });

/** One of several widgets for a kind, by props that never change. */
export const byProps = <N extends LayoutNode>(choose: Choice<N>['choose']): Choice<N> => ({
  choose,
});
