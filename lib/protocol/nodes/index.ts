// A layout as it travels: a tree of nodes that hold current values and nothing else.
import * as t from 'io-ts';
import { Count, Finite, HexColor, oneOf } from '../codecs';
import { FONTS, MODES } from '../values';
import { containerNodes, pageProps } from './containers';
import { customNodes } from './custom';
import { fileNodes } from './files';
import { inputNodes } from './inputs';
import { outputNodes } from './outputs';

const NodeBody = t.union(
  [...inputNodes, ...outputNodes, ...containerNodes, ...fileNodes, ...customNodes],
  'a known element',
);

/** One element of a layout as a client holds it. Its `id` is empty if it has none. */
export type LayoutNode = t.TypeOf<typeof NodeBody> & { children?: LayoutNode[] };
export const LayoutNode: t.Type<LayoutNode> = t.recursion('an element', () =>
  t.intersection([NodeBody, t.partial({ children: t.array(LayoutNode) })]),
);

export type Kind = LayoutNode['kind'];
export type NodeOf<K extends Kind> = Extract<LayoutNode, { kind: K }>;
export type InputNode = Extract<LayoutNode, { notify: boolean }> & { draftName?: string };

const PageNode = t.intersection([t.type({ id: t.string, root: LayoutNode }), t.partial(pageProps)]);
export type PageNode = t.TypeOf<typeof PageNode>;

export const LayoutTree = t.intersection([
  t.type({ pages: t.array(PageNode) }),
  t.partial({
    id: t.string,
    title: t.string,
    version: Count,
    start: t.string,
    startKey: t.string,
    header: LayoutNode,
    footer: LayoutNode,
    height: Finite,
    images: t.array(t.string),
    tabs: t.boolean,
    locale: t.string,
    theme: t.partial({ accent: HexColor, mode: oneOf(MODES), font: oneOf(FONTS) }),
  }),
]);
/** A whole layout as a client holds it. */
export type LayoutTree = t.TypeOf<typeof LayoutTree>;
