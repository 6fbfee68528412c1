import * as t from 'io-ts';
import { Finite, HexColor, oneOf } from '../codecs';
import { ALIGNS, SIZES, TONES } from '../values';

const common = {
  visible: t.boolean,
  weight: Finite,
  tone: oneOf(TONES),
  color: HexColor,
  size: oneOf(SIZES),
  align: oneOf(ALIGNS),
  // A change to its children was left out, since it was past a limit.
  leftOut: t.boolean,
};

/** The codec of one kind of node. */
export const node = <const K extends string, R extends t.Props, O extends t.Props>(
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

export const captioned = { note: t.string };
/** A page, or a detail page and its key. */
export const GoTo = t.union([t.string, t.tuple([t.string, t.string])]);
export const Scalar = t.union([t.string, Finite]);
