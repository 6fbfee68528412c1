// The nodes that a user operates.
import * as t from 'io-ts';
import { Count, Finite, HexColor, matching, oneOf, Point } from '../codecs';
import { isWebAddress } from '../values';
import { captioned, GoTo, node, Scalar } from './node';

const input = { enabled: t.boolean, notify: t.boolean };
/** By `draftName`, a client knows an input again on another connection. */
const checked = { error: t.string, draftName: t.string };
const labelled = { ...captioned, ...checked };
/** `commits` holds an edit back until the user has finished it. */
const gradual = { ...labelled, commits: t.boolean };
/** `submits` says that the program listens for Enter. */
const field = { ...gradual, placeholder: t.string, submits: t.boolean };
/** Empty while a link has no address yet. */
const Href = matching<string>('an http or https address', (u) => u === '' || isWebAddress(u));
/** An empty field is null in the scene, and an empty string on the wire and on a client. */
const NumberOrNone = t.union([Finite, t.literal(''), t.null]);

export const inputNodes = [
  node(
    'button',
    { note: t.string, enabled: t.boolean },
    {
      reports: t.readonlyArray(t.string),
      goTo: GoTo,
      // The server asks this, and after a yes it does the switching for `goTo`.
      confirm: t.string,
      background: HexColor,
      pressedBackground: HexColor,
      image: t.string,
      icon: t.string,
      iconOnly: t.boolean,
      href: Href,
      shortcut: t.string,
      holdable: t.boolean,
      exclusive: t.boolean,
      expires: t.boolean,
      busy: t.boolean,
      // What it does to the form around it.
      form: oneOf(['submit', 'revert']),
    },
  ),
  node('checkbox', { ...input, note: t.string, value: t.boolean }, checked),
  node(
    'toggle',
    { ...input, note: t.string, value: t.boolean },
    { ...checked, look: oneOf(['switch', 'button']), icon: t.string, iconOnly: t.boolean },
  ),
  node(
    'textInput',
    { ...input, value: t.string },
    {
      ...field,
      maxLength: Count,
      multiline: t.boolean,
      password: t.boolean,
      suggestions: t.readonlyArray(t.string),
      autocomplete: t.string,
    },
  ),
  node(
    'numberInput',
    { ...input, value: NumberOrNone, integer: t.boolean, signed: t.boolean },
    { ...field, optional: t.boolean, min: Finite, max: Finite, above: Finite, below: Finite },
  ),
  node(
    'slider',
    { ...input, value: Finite, min: Finite, max: Finite, step: Finite },
    { ...gradual, unit: t.string, figure: t.string, direction: oneOf(['horizontal', 'vertical']) },
  ),
  node(
    'select',
    {
      ...input,
      value: t.union([Scalar, t.readonlyArray(Scalar)]),
      options: t.array(t.type({ value: Scalar, note: t.string })),
    },
    { ...labelled, look: oneOf(['menu', 'buttons']), multiple: t.boolean },
  ),
  node('timeInput', { ...input, value: t.string }, field),
  node('dateInput', { ...input, value: t.string }, field),
  node('colorInput', { ...input, value: HexColor }, labelled),
  node('pad', { ...input, value: Point, spring: t.boolean }, labelled),
] as const;
