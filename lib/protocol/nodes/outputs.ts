// The nodes that only show something.
import * as t from 'io-ts';
import { Count, Finite } from '../codecs';
import { captioned, node, Scalar } from './node';

export const outputNodes = [
  node('label', { note: t.string }, { icon: t.string, lines: Count }),
  node('image', {}, { ...captioned, image: t.string }),
  node('progress', { max: Finite }, { ...captioned, value: Finite }),
  node('readout', {}, { ...captioned, value: Scalar, unit: t.string, digits: Count }),
  node(
    'gauge',
    { min: Finite, max: Finite },
    { ...captioned, value: Finite, unit: t.string, digits: Count },
  ),
  node('chart', {}, { ...captioned, min: Finite, max: Finite }),
  node(
    'series',
    { note: t.string, keep: Count, items: t.array(t.tuple([Finite, t.union([Finite, t.null])])) },
    { unit: t.string },
  ),
  node('log', { keep: Count, items: t.array(t.string) }, captioned),
] as const;
