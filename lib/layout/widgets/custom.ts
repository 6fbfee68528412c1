import { type BehaviorSubject, isObservable, type Observable } from 'rxjs';
import { messageOf, printable, quote } from '../../protocol/errors';
import { isJson, type Json, JSON_RULE } from '../../protocol/json-value';
import { allowWidgets } from '../../protocol/page-policy';
import { isShown, pile } from '../parts';
import * as is from '../rules';
import { isBehaviorSubject } from '../subjects';
import type { Child, CommonProps, Container, Element } from '../types';
import { badLayout, describe, element, mention, toElements, widget } from '../widget';
import { readWidgetFile, type WidgetFile } from '../widget-files';
import { messageRule, type MessageWithBuffers } from './custom-messages';
import { type Accept, isAccept, stateElement } from './custom-state';

/** `T` if JSON can hold it. Unlike {@link Json}, it lets an interface pass. */
export type AsJson<T> = T extends Json | undefined
  ? T
  : T extends ((...args: never[]) => unknown) | bigint | symbol
    ? never
    : { readonly [K in keyof T]: AsJson<T[K]> };

/** The props of {@link custom}. `S` is its state, `M` a message to it, and `F` its fallback. */
export interface CustomProps<
  Id extends string = string,
  S = Record<string, unknown>,
  M = Json,
  F = Child,
> extends CommonProps<Id> {
  /** The path or `file:` URL of an ES module in the format of anywidget. It must be one file. */
  readonly module: string | URL;
  /** The path or `file:` URL of its style sheet, which applies to this widget alone. */
  readonly css?: string | URL;
  /**
   * What `model.get` reads: for each key, JSON or an Observable of it. The widget may set only the
   * keys that are bound to a BehaviorSubject.
   */
  readonly state?: S & {
    readonly [K in keyof S]: S[K] extends Observable<infer T>
      ? Observable<AsJson<T>>
      : AsJson<S[K]>;
  };
  /** What the widget may set each of those keys to. Default: any JSON of the type that it holds. */
  readonly accepts?: NoInfer<{
    readonly [K in keyof S]?: S[K] extends BehaviorSubject<infer T> ? Accept<T> : never;
  }>;
  /** Called for each `model.send`. The content comes from a client, so check it. */
  readonly onMessage?: (content: Json, buffers: Buffer[]) => unknown;
  /** Each emission reaches the widget's `msg:custom` listeners, once and in order. */
  readonly messages?: Observable<M> & NoInfer<Observable<AsJson<M> | MessageWithBuffers | void>>;
  /** What a TAU client shows in its place. */
  readonly fallback?: F;
}

const definition = widget('custom', {
  rules: {
    module: is.fixed(is.string),
    css: is.fixed(is.string),
    messages: messageRule,
    onMessage: is.handler,
  },
  standIn({ id }, parts, children) {
    const shown = children.filter(isShown);
    const face = pile(shown.length > 0 ? shown : [parts.label('note', 'This needs a browser.')]);
    return { ...face, id };
  },
});

/** A file is served for as long as an element keeps it. */
const kept = new WeakMap<Element, unknown>();

type Refuse = (fault: string) => Error;

function readFile(name: 'module' | 'css', place: unknown, refuse: Refuse): WidgetFile {
  const text = (place as Partial<URL> | undefined)?.href ?? place;
  if (typeof text !== 'string')
    throw refuse(`its ${name} must be a path or a file: URL, not ${mention(place)}`);
  try {
    return readWidgetFile(text, name === 'css' ? 'css' : 'js');
  } catch (error) {
    throw refuse(`its ${name} ${quote(place)} cannot be read: ${printable(messageOf(error))}`);
  }
}

function entriesOf(name: string, input: unknown, refuse: Refuse): Map<string, unknown> {
  if (is.isRecord(input) && !isObservable(input)) return new Map(Object.entries(input));
  throw refuse(`its ${name} must be a plain object, not ${mention(input)}`);
}

function readState(state: unknown, accepts: unknown, refuse: Refuse): Element[] {
  const values = entriesOf('state', state ?? {}, refuse);
  const checks = entriesOf('accepts', accepts ?? {}, refuse);
  for (const [key, accept] of checks) {
    if (accept !== undefined && !isAccept(accept))
      throw refuse(`accepts must have a function or a codec for ${quote(key)}`);
    if (accept && !isBehaviorSubject(values.get(key)))
      throw refuse(`accepts names ${quote(key)}, which is no BehaviorSubject in its state`);
  }
  return Array.from(values, ([key, value]) => {
    if (!isObservable(value) && !isJson(value ?? null))
      throw refuse(`its state ${quote(key)} must be ${JSON_RULE}, not ${quote(value)}`);
    return stateElement(key, value, checks.get(key) as Accept | undefined);
  });
}

/**
 * A widget of your own: a module in the format of anywidget, which runs in the page.
 *
 * @example
 * ```ts
 * custom({ module: 'dial.js', state: { angle: angle$, max: 270 }, fallback: slider({ value: angle$ }) });
 * ```
 */
export function custom<
  const Id extends string = never,
  S extends object = Record<never, never>,
  M = never,
  const F extends Child = undefined,
>(props: CustomProps<Id, S, M, F>): Container<Id, F> {
  const refuse: Refuse = (fault) => badLayout(describe('custom', props?.id), fault);
  if (!is.isRecord(props)) throw refuse(`the props must be a plain object, not ${mention(props)}`);
  const { state, accepts, fallback, ...rest } = props;
  if (rest.messages && !isObservable(rest.messages))
    throw refuse(`its messages must be an Observable, not ${mention(rest.messages)}`);
  const script = readFile('module', props.module, refuse);
  const style = props.css ? readFile('css', props.css, refuse) : undefined;
  const own = { ...rest, module: script.name, css: style?.name };
  const made = element(definition, own, [
    readState(state, accepts, refuse),
    toElements(fallback, (found) => refuse(`its fallback must be an element, not ${found}`)),
  ]);
  allowWidgets();
  kept.set(made, [script, style]);
  return made;
}
