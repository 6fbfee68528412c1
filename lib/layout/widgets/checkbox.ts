import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import type { Value } from '../../protocol/values';
import * as is from '../rules';
import type { Input, InputProps } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';

/** The props of {@link checkbox} and {@link toggle}. */
export interface CheckboxProps<Id extends string = string> extends InputProps<Id, boolean> {
  /** If false, the client keeps edits to itself until `ui.read` or a button's `reports` asks. */
  readonly notify?: boolean;
}

const rules = { ...is.input, note: is.orElse(is.text, ''), value: is.orElse(is.flag, false) };
const accept = (_: unknown, value: Value): Value | undefined =>
  typeof value === 'boolean' ? value : undefined;

function standIn({ error, ...node }: NodeOf<'checkbox' | 'toggle'>): LayoutNode {
  return { ...node, kind: 'checkbox', note: withError(node.note, error) ?? '' };
}

const box = widget('checkbox', { rules, accept, standIn });
const lever = widget('toggle', { rules, accept, standIn });

/** A box to tick. */
export function checkbox<const Id extends string = never>(
  props: CheckboxProps<Id> = {},
): Input<Id, boolean> {
  return element(box, props);
}

/** A switch, for something that is on or off. */
export function toggle<const Id extends string = never>(
  props: CheckboxProps<Id> = {},
): Input<Id, boolean> {
  return element(lever, props);
}
