import { isObservable } from 'rxjs';
import type { PictureSource } from '../../picture';
import { isWebAddress } from '../../protocol/values';
import { type GoTo, goToOnTau, goToRule } from '../go-to';
import * as is from '../rules';
import type { Bindable, Color, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';
import { type Icon, iconRule } from './icon';

/** The props of {@link button}. */
export interface ButtonProps<Id extends string = string> extends CommonProps<Id> {
  /** The text on the button. */
  readonly note?: Bindable<Note>;
  /** Default true. */
  readonly enabled?: Bindable<boolean>;
  /** Called for each click. If it throws or rejects, that is reported and the rest goes on. */
  readonly onClick?: () => unknown;
  /** A page to which the client switches at once, without waiting for the server. */
  readonly goTo?: GoTo;
  /** A question. The server asks it at each click, which counts only after a yes. */
  readonly confirm?: Bindable<Note | undefined>;
  /** Called with true when it is pressed, and with false when it is let go or the phone falls silent. */
  readonly onHold?: (isHeld: boolean) => unknown;
  /** The ids of inputs whose values the client sends just before each click. */
  readonly reports?: readonly string[];
  /** The button's colour. Its text turns black or white to suit. */
  readonly background?: Bindable<Color | undefined>;
  /** Its colour while it is pressed. */
  readonly pressedBackground?: Bindable<Color | undefined>;
  /** A picture above the note. */
  readonly image?: Bindable<PictureSource | undefined>;
  /** An SVG picture beside the note, drawn in the text's colour. */
  readonly icon?: Bindable<Icon | undefined>;
  /**
   * Shows the icon alone, and keeps the note for screen readers. By default that happens in a row
   * that holds more than buttons.
   */
  readonly iconOnly?: boolean;
  /** An http or https address, which a click opens in a new tab. */
  readonly href?: Bindable<string | undefined>;
  /** Shows as busy and takes no clicks, from a click until what `onClick` returns has settled. */
  readonly exclusive?: boolean;
  /** With false, a click counts however late it arrives. That is for Stop. Default true. */
  readonly expires?: boolean;
  /** A key that presses the button, as `KeyboardEvent.key` names it: `k`, `' '` or `PageDown`. */
  readonly shortcut?: string;
}

const ids: is.Rule = {
  expects: 'a list of ids',
  read: (input) =>
    Array.isArray(input) && input.every(is.string.read) ? input.slice() : undefined,
};

const href: is.Rule = {
  ...is.rule('an http or https address', (input) => isWebAddress(input) && URL.canParse(input)),
  fallback: '',
};

/** Every name of a key is one character, or a word that starts with a capital. */
const key = is.rule(
  'one KeyboardEvent.key, such as "k", " " or "PageDown"',
  (input) => typeof input === 'string' && /^(.|[A-Z][A-Za-z\d]+)$/u.test(input),
);

const definition = widget('button', {
  rules: {
    note: is.orElse(is.text, ''),
    enabled: is.enabled,
    onClick: is.handler,
    goTo: goToRule,
    confirm: is.text,
    onHold: is.handler,
    reports: is.fixed(ids),
    background: is.color,
    pressedBackground: is.color,
    image: is.picture,
    icon: iconRule,
    iconOnly: is.fixed(is.flag),
    href,
    shortcut: is.fixed(key),
    exclusive: is.fixed(is.flag),
    expires: is.fixed(is.flag),
    busy: is.flag,
    form: is.fixed(is.word(['submit', 'revert'])),
  },
  standIn(node, { version }) {
    const { icon, href, busy, confirm, ...rest } = node;
    // TAU opens no links, so the address is there to be read.
    const note = href ? `${node.note}\n${href}`.trim() : node.note;
    const goTo = confirm ? undefined : goToOnTau(node.goTo);
    const face = { ...rest, note, enabled: node.enabled && !busy, ...(node.goTo && { goTo }) };
    const { background, pressedBackground, image, ...plain } = face;
    return version >= 5 ? { ...face, background: background ?? node.color } : plain;
  },
});

/** A link or a hold acts before a question could be answered, and a link cannot be held. */
const CLASHES = [
  ['confirm', 'href'],
  ['confirm', 'onHold'],
  ['onHold', 'href'],
] as const;

/** Something to tap or to hold. `button('Go')` is short for `button({ note: 'Go' })`. */
export function button<const Id extends string = never>(
  noteOrProps: Bindable<Note> | ButtonProps<Id>,
): Leaf<Id, 'note' | 'enabled' | 'clicks'> {
  const isNote = ['string', 'number'].includes(typeof noteOrProps) || isObservable(noteOrProps);
  const made = element(definition, isNote ? { note: noteOrProps } : (noteOrProps as ButtonProps));
  for (const [one, other] of CLASHES) {
    if (made.props[one] === undefined || made.props[other] === undefined) continue;
    const subject = describe('button', made.id, made.props.note);
    throw badLayout(subject, `${one} cannot be used with ${other}`);
  }
  return made;
}
