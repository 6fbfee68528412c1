import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import type { Value } from '../../protocol/values';
import * as is from '../rules';
import type { Bindable, Input, InputProps } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';
import { type Icon, iconRule } from './icon';

/** The props of {@link checkbox}. */
export interface CheckboxProps<Id extends string = string> extends InputProps<Id, boolean> {
  /** If false, the client keeps edits to itself until `ui.read` or a button's `reports` asks. */
  readonly notify?: boolean;
}

/** The props of {@link toggle}. */
export interface ToggleProps<Id extends string = string> extends CheckboxProps<Id> {
  /** `button` stays pressed in while it is on, as Mute and Pause do. Default `switch`. */
  readonly look?: 'switch' | 'button';
  /** An SVG picture beside the note, drawn in the text's colour. */
  readonly icon?: Bindable<Icon | undefined>;
  /** With the look of a button, shows the icon alone, as a button's `iconOnly` does. */
  readonly iconOnly?: boolean;
}

const rules = { ...is.input, note: is.orElse(is.text, ''), value: is.orElse(is.flag, false) };
const accept = (_: unknown, value: Value): Value | undefined =>
  typeof value === 'boolean' ? value : undefined;

function standIn({ error, ...node }: NodeOf<'checkbox' | 'toggle'>): LayoutNode {
  return { ...node, kind: 'checkbox', note: withError(node.note, error) ?? '' };
}

const box = widget('checkbox', { rules, accept, standIn });
const lever = widget('toggle', {
  rules: {
    ...rules,
    look: is.fixed(is.word(['switch', 'button'])),
    icon: iconRule,
    iconOnly: is.fixed(is.flag),
  },
  accept,
  standIn: ({ look, icon, iconOnly, ...node }) => standIn(node),
});

/** A box to tick. */
export function checkbox<const Id extends string = never>(
  props: CheckboxProps<Id> = {},
): Input<Id, boolean> {
  return element(box, props);
}

/** A switch, for something that is on or off. */
export function toggle<const Id extends string = never>(
  props: ToggleProps<Id> = {},
): Input<Id, boolean> {
  return element(lever, props);
}
