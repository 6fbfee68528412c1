// The nodes that a user operates.
import * as t from 'io-ts';
import { Count, Finite, HexColor, oneOf, Point } from '../codecs';
import { captioned, node, Scalar } from './node';

const input = { enabled: t.boolean, notify: t.boolean };
const checked = { error: t.string };
const labelled = { ...captioned, ...checked };
/** `submits` says that the program listens for Enter. */
const field = { ...labelled, placeholder: t.string, submits: t.boolean };

export const inputNodes = [
  node(
    'button',
    { note: t.string, enabled: t.boolean },
    {
      reports: t.readonlyArray(t.string),
      goTo: t.string,
      background: HexColor,
      pressedBackground: HexColor,
      image: t.string,
      icon: t.string,
      holdable: t.boolean,
      exclusive: t.boolean,
      busy: t.boolean,
      // What it does to the form around it.
      form: oneOf(['submit', 'revert']),
    },
  ),
  node('checkbox', { ...input, note: t.string, value: t.boolean }, checked),
  node('toggle', { ...input, note: t.string, value: t.boolean }, checked),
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
  node(
    'slider',
    { ...input, value: Finite, min: Finite, max: Finite, step: Finite },
    { ...labelled, unit: t.string },
  ),
  node(
    'select',
    { ...input, value: Scalar, options: t.array(t.type({ value: Scalar, note: t.string })) },
    labelled,
  ),
  node('colorInput', { ...input, value: HexColor }, labelled),
  node('pad', { ...input, value: Point, spring: t.boolean }, labelled),
] as const;
