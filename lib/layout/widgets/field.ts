// What the inputs that are typed into have in common.
import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import { captioned, divide, type Parts } from '../parts';
import * as is from '../rules';
import type { Bindable, InputProps, Note } from '../types';
import { withError } from './caption';

/** The props that {@link textInput} and {@link numberInput} share. */
export interface FieldProps<Id extends string, V> extends InputProps<Id, V> {
  /**
   * With `commit`, an edit is sent on Enter or on leaving the field. If false, the client keeps it
   * to itself until `ui.read` or a button's `reports` asks.
   */
  readonly notify?: boolean | 'commit';
  /** A hint that shows while the field is empty. */
  readonly placeholder?: Bindable<Note>;
  /** Called with the value when the user presses Enter; in several lines, Ctrl+Enter or ⌘+Enter. */
  readonly onSubmit?: (value: V) => unknown;
}

/** A node's `notify` is true or false, and `commits` says the rest. */
export const notifyRules: is.Rules = {
  notify: { ...is.notify, expects: 'true, false or "commit"' },
  commits: is.fixed(is.flag),
};

export const fieldRules: is.Rules = {
  ...is.input,
  ...notifyRules,
  placeholder: is.text,
  onSubmit: is.handler,
  submits: is.fixed(is.flag),
};

/** Adds the props by which a node tells of `notify: 'commit'` and of `onSubmit`. */
export const withFlags = <P extends { notify?: unknown; onSubmit?: unknown }>(props: P): P =>
  props.notify === 'commit' || props.onSubmit
    ? {
        ...props,
        ...(props.notify === 'commit' && { notify: true, commits: true }),
        ...(props.onSubmit ? { submits: true } : {}),
      }
    : props;

export function fieldStandIn(node: NodeOf<'textInput' | 'numberInput'>, parts: Parts): LayoutNode {
  const { note, placeholder, error, commits, submits, ...rest } = node;
  const field = { ...rest, notify: node.notify && !commits };
  // TAU does not tell of Enter, so a button takes its place.
  const body =
    commits || submits
      ? divide('row', [field, parts.submit('submit', submits ? 'Send' : 'Set')], [3, 1])
      : field;
  return captioned(parts, withError(note ?? placeholder, error), body);
}
