import type { PictureSource } from '../../picture';
import * as is from '../rules';
import type { Bindable, Color, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link button}. */
export interface ButtonProps<Id extends string = string> extends CommonProps<Id> {
  /** The text on the button. */
  readonly note?: Bindable<Note>;
  /** Default true. */
  readonly enabled?: Bindable<boolean>;
  /** Called for each click. If it throws or rejects, that is reported and the rest goes on. */
  readonly onClick?: () => unknown;
  /** A page to which the client switches at once, without waiting for the server. */
  readonly goTo?: string;
  /** The ids of inputs whose values the client sends just before each click. */
  readonly reports?: readonly string[];
  /** The button's colour. Its text turns black or white to suit. */
  readonly background?: Bindable<Color | undefined>;
  /** Its colour while it is pressed. */
  readonly pressedBackground?: Bindable<Color | undefined>;
  /** A picture above the note. */
  readonly image?: Bindable<PictureSource | undefined>;
}

const ids: is.Rule = {
  expects: 'a list of ids',
  read: (input) =>
    Array.isArray(input) && input.every(is.string.read) ? input.slice() : undefined,
};

const definition = widget('button', {
  rules: {
    note: is.orElse(is.text, ''),
    enabled: is.enabled,
    onClick: is.fixed(is.rule('a function', (input) => typeof input === 'function')),
    goTo: is.fixed(is.string),
    reports: is.fixed(ids),
    background: is.color,
    pressedBackground: is.color,
    image: is.picture,
  },
  standIn(node, { version }) {
    const { background, pressedBackground, image, ...plain } = node;
    return version >= 5 ? { ...node, background: background ?? node.color } : plain;
  },
});

/** Something to tap or to hold. */
export function button<const Id extends string = never>(
  props: ButtonProps<Id>,
): Leaf<Id, 'note' | 'enabled' | 'clicks'> {
  return element(definition, props);
}
