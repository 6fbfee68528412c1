// What the text input and the number input have in common.
import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import { captioned, type Parts } from '../parts';
import * as is from '../rules';
import type { Bindable, InputProps, Note } from '../types';

/** The props that {@link textInput} and {@link numberInput} share. */
export interface FieldProps<Id extends string, V> extends InputProps<Id, V> {
  /** If false, the client keeps edits to itself until `ui.read` or a button's `reports` asks. */
  readonly notify?: boolean;
  /** A hint that shows while the field is empty. */
  readonly placeholder?: Bindable<Note>;
  /** Marks the field as wrong and says why. An empty string or undefined clears it. */
  readonly error?: Bindable<string | undefined>;
}

export const fieldRules: is.Rules = { ...is.input, placeholder: is.text, error: is.text };

export function fieldStandIn(node: NodeOf<'textInput' | 'numberInput'>, parts: Parts): LayoutNode {
  const { note, placeholder, error, ...field } = node;
  const lines = [note ?? placeholder, error];
  const hasCaption = lines.some((line) => line !== undefined);
  return captioned(parts, hasCaption ? lines.filter(Boolean).join('\n') : undefined, field);
}
