// A layout as it travels: a tree of nodes that hold current values and nothing else.
import * as t from 'io-ts';
import { Count, Finite, HexColor, oneOf, Point, Ratio } from './codecs';
import { ALIGNS, FONTS, MODES, SIZES, TONES } from './values';

const common = {
  visible: t.boolean,
  weight: Finite,
  tone: oneOf(TONES),
  color: HexColor,
  size: oneOf(SIZES),
  align: oneOf(ALIGNS),
};

const node = <const K extends string, R extends t.Props, O extends t.Props>(
  kind: K,
  required: R,
  optional: O,
): t.IntersectionC<
  [t.TypeC<{ kind: t.LiteralC<K>; id: t.StringC } & R>, t.PartialC<typeof common & O>]
> =>
  t.intersection([
    t.type({ kind: t.literal(kind), id: t.string, ...required }),
    t.partial({ ...common, ...optional }),
  ]);

const input = { enabled: t.boolean, notify: t.boolean };
const captioned = { note: t.string };
const field = { ...captioned, placeholder: t.string, error: t.string };
const Choice = t.union([t.string, Finite]);

const NodeBody = t.union(
  [
    // The elements of TAU version 6.
    node('label', { note: t.string }, {}),
    node(
      'button',
      { note: t.string, enabled: t.boolean },
      {
        reports: t.readonlyArray(t.string),
        goTo: t.string,
        background: HexColor,
        pressedBackground: HexColor,
        image: t.string,
        holdable: t.boolean,
      },
    ),
    node('checkbox', { ...input, note: t.string, value: t.boolean }, {}),
    node(
      'textInput',
      { ...input, value: t.string },
      { ...field, maxLength: Count, multiline: t.boolean, password: t.boolean },
    ),
    node(
      'numberInput',
      { ...input, value: Finite, integer: t.boolean, signed: t.boolean },
      { ...field, min: Finite, max: Finite, above: Finite, below: Finite },
    ),
    node('image', {}, { ...captioned, image: t.string }),
    node('space', {}, {}),
    node('frame', {}, {}),
    node('column', {}, {}),
    node('row', {}, {}),
    node('split', { direction: oneOf(['column', 'row']), ratio: Ratio }, {}),

    // The elements that only the JSON encoding carries.
    node('toggle', { ...input, note: t.string, value: t.boolean }, {}),
    node(
      'slider',
      { ...input, value: Finite, min: Finite, max: Finite, step: Finite },
      { ...captioned, unit: t.string },
    ),
    node(
      'select',
      { ...input, value: Choice, options: t.array(t.type({ value: Choice, note: t.string })) },
      captioned,
    ),
    node('colorInput', { ...input, value: HexColor }, captioned),
    node('pad', { ...input, value: Point, spring: t.boolean }, captioned),
    node('progress', { max: Finite }, { ...captioned, value: Finite }),
    node('readout', {}, { ...captioned, value: Choice, unit: t.string, digits: Count }),
    node('chart', {}, { ...captioned, min: Finite, max: Finite }),
    node(
      'series',
      { note: t.string, keep: Count, items: t.array(t.tuple([Finite, Finite])) },
      { unit: t.string },
    ),
    node('log', { keep: Count, items: t.array(t.string) }, captioned),
    node('stack', {}, {}),
    node('grid', {}, { columns: Count }),
    node('card', {}, { title: t.string }),
  ],
  'a known element',
);

/** One element of a layout as a client holds it. Its `id` is empty if it has none. */
export type LayoutNode = t.TypeOf<typeof NodeBody> & { children?: LayoutNode[] };
const LayoutNode: t.Type<LayoutNode> = t.recursion('an element', () =>
  t.intersection([NodeBody, t.partial({ children: t.array(LayoutNode) })]),
);

export type Kind = LayoutNode['kind'];
export type NodeOf<K extends Kind> = Extract<LayoutNode, { kind: K }>;
export type InputNode = Extract<LayoutNode, { notify: boolean }>;

const PageNode = t.intersection([
  t.type({ id: t.string, root: LayoutNode }),
  t.partial({ title: t.string, height: Finite }),
]);
export type PageNode = t.TypeOf<typeof PageNode>;

export const LayoutTree = t.intersection([
  t.type({ pages: t.array(PageNode) }),
  t.partial({
    id: t.string,
    title: t.string,
    version: Count,
    start: t.string,
    height: Finite,
    images: t.array(t.string),
    tabs: t.boolean,
    theme: t.partial({ accent: HexColor, mode: oneOf(MODES), font: oneOf(FONTS) }),
  }),
]);
/** A whole layout as a client holds it. */
export type LayoutTree = t.TypeOf<typeof LayoutTree>;
