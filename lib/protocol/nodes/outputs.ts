// The nodes that only show something.
import * as t from 'io-ts';
import { Count, Finite, LinePoint, oneOf } from '../codecs';
import { X_AXES } from '../lines';
import { TONES } from '../values';
import { captioned, node, Scalar } from './node';

const Bar = t.intersection([
  t.type({ note: t.string }),
  t.partial({ value: Finite, tone: oneOf(TONES) }),
]);

export const outputNodes = [
  node('label', { note: t.string }, { icon: t.string, lines: Count }),
  node('image', {}, { ...captioned, image: t.string, height: Finite, zoom: t.boolean }),
  node('progress', { max: Finite }, { ...captioned, value: Finite }),
  node('readout', {}, { ...captioned, value: Scalar, unit: t.string, digits: Count }),
  node(
    'gauge',
    { min: Finite, max: Finite },
    { ...captioned, value: Finite, unit: t.string, digits: Count },
  ),
  node('chart', {}, { ...captioned, x: oneOf(X_AXES), min: Finite, max: Finite, height: Finite }),
  node(
    'bars',
    { items: t.array(Bar) },
    { ...captioned, max: Finite, unit: t.string, digits: Count },
  ),
  node(
    'series',
    { note: t.string, keep: Count, items: t.array(LinePoint) },
    {
      x: oneOf(X_AXES),
      unit: t.string,
      digits: Count,
      dashed: t.boolean,
      step: t.boolean,
      ahead: t.boolean,
    },
  ),
  node('log', { keep: Count, items: t.array(t.string) }, { ...captioned, height: Finite }),
] as const;
