// One key of a custom widget's state. It is an input, so all that holds for inputs holds for it.
import type { Observable } from 'rxjs';
import { guard, isThenable } from '../../protocol/errors';
import { type Json, JSON_RULE, jsonType, readJson } from '../../protocol/json-value';
import type { Value } from '../../protocol/values';
import { gap } from '../parts';
import * as is from '../rules';
import { isBehaviorSubject } from '../subjects';
import type { Element } from '../types';
import { element, type Widget, widget } from '../widget';

/**
 * What the page may set a key to. A predicate allows a value by returning true, and refuses it by
 * returning false or throwing. An io-ts codec allows what it can decode, and the key gets the result.
 */
export type Accept<T = unknown> =
  | ((value: Json) => boolean)
  | {
      /** As io-ts has it. */
      readonly decode: (
        value: unknown,
      ) => { readonly _tag: 'Left' } | { readonly _tag: 'Right'; readonly right: T };
    };

export const isAccept = (input: unknown): input is Accept =>
  typeof input === 'function' || (is.isRecord(input) && typeof input.decode === 'function');

/** Gives what a value amounts to, or undefined. It is copied, so the program's changes to it show. */
function check(accept: Accept, value: unknown): Json | undefined {
  const copy = readJson(value);
  let taken: Json | undefined;
  function attempt(): unknown {
    if (typeof accept !== 'function') {
      const decoded = accept.decode(copy);
      return ((taken = decoded._tag === 'Right' ? readJson(decoded.right) : undefined), undefined);
    }
    const verdict: unknown = accept(copy as Json);
    // A promise is no answer.
    if (verdict && !isThenable(verdict)) taken = copy;
    return verdict;
  }
  if (copy !== undefined) guard(attempt, () => undefined);
  return taken;
}

const definition = widget('state', {
  rules: {
    key: is.fixed(is.string),
    value: is.orElse({ expects: JSON_RULE, read: readJson }, null),
    enabled: is.fixed(is.enabled),
    notify: is.notify,
  },
  accept: (node, value) =>
    jsonType(value) === jsonType(node.value) ? (readJson(value) as Value) : undefined,
  standIn: () => ({ ...gap(), visible: false }),
});

export function stateElement(key: string, value: unknown, accept?: Accept): Element<never> {
  const props = {
    id: undefined,
    key,
    value,
    enabled: isBehaviorSubject(value as Observable<unknown>),
  };
  const own: Widget | undefined = accept && {
    ...definition,
    accept: (_, offered) => check(accept, offered) as Value,
  };
  return element(own ?? definition, props);
}
