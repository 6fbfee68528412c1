import { isObservable } from 'rxjs';
import { loadPicture } from '../picture';
import { quote, TauError } from '../protocol/errors';
import type { Kind, LayoutNode, NodeOf } from '../protocol/nodes';
import { ID_RULE, isLegalId } from '../protocol/tau/text';
import type { Value } from '../protocol/values';
import type { Layout, Page } from './layout';
import type { Parts } from './parts';
import { applyRule, common, complaint, INVALID, isRecord, type Rules } from './rules';
import type { Element } from './types';

/** All that the server knows about one kind of element. */
export interface Widget<N extends LayoutNode = LayoutNode> {
  readonly kind: Kind;
  readonly rules: Rules;
  /** Finds a contradiction among the props that are constants. */
  check?(constants: Partial<N>): string | undefined;
  /** What an input holds if the program gives it no value. */
  initial?(node: N): Value;
  /** What a client's value amounts to, or undefined if the input cannot hold it. */
  accept?(node: N, value: Value): Value | undefined;
  /** The same thing in the elements of TAU version 6. `children` are already in those. */
  standIn?(node: N, parts: Parts, children: LayoutNode[]): LayoutNode;
}

export const widget = <K extends Kind>(
  kind: K,
  definition: Omit<Widget<NodeOf<NoInfer<K>>>, 'kind'>,
): Widget => ({ ...definition, kind, rules: { ...common, ...definition.rules } });

/** Names an element in a message. */
export function describe(kind: string, id: unknown, note?: unknown): string {
  if (id !== undefined && id !== '') return `the ${kind} ${quote(id)}`;
  return typeof note === 'string' && note ? `the ${kind} that says ${quote(note)}` : `the ${kind}`;
}

export const badLayout = (subject: string, fault: string): TauError =>
  new TauError('bad-layout', `In ${subject}, ${fault}.`);

export function checkId(subject: string, id: unknown): void {
  if (typeof id !== 'string' || id === '')
    throw badLayout(subject, 'the id must be a non-empty string');
  if (!isLegalId(id)) throw badLayout(subject, `the id is illegal: ${ID_RULE}`);
}

export const isElement = (input: unknown): input is Element => isRecord(input) && 'widget' in input;
export const isPage = (input: unknown): input is Page => isRecord(input) && isElement(input.root);
export const isLayout = (input: unknown): input is Layout => isRecord(input) && 'ids' in input;

/** Like `quote`, but it knows the library's own values, whose insides would tell the user nothing. */
export function mention(input: unknown): string {
  if (isElement(input)) return describe(input.kind, input.id);
  if (isPage(input)) return `${describe('page', input.id)} (put pages in layout())`;
  if (isLayout(input)) return 'a layout';
  return Array.isArray(input) ? 'a list (spread it)' : quote(input);
}

/** Checks each constant against its rule. The subject is only worked out if there is a fault. */
export function readProps(
  rules: Rules,
  given: object,
  subject: () => string,
): Record<string, unknown> {
  const props: Record<string, unknown> = {};
  for (const [name, input] of Object.entries(given) as [string, unknown][]) {
    if (input === undefined || input === null || name === 'id') continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const known = ['id', ...Object.keys(rules)].join(', ');
      throw badLayout(subject(), `there is no prop ${quote(name)}; the props are ${known}`);
    }
    if (isObservable(input)) {
      if (rule.mode === 'fixed')
        throw badLayout(subject(), `its ${name} must be a constant: ${rule.expects}`);
      props[name] = input;
    } else {
      props[name] = rule.mode === 'picture' ? loadPicture(input) : applyRule(rule, input);
      if (props[name] === INVALID) throw badLayout(subject(), complaint(name, rule, input));
    }
  }
  return props;
}

const NO_CHILDREN: readonly Element[] = Object.freeze([]);

/** Makes an element. The builder's signature says which entries it has. */
export function element(
  widget: Widget,
  given: { readonly id?: string; readonly note?: unknown },
  children: readonly unknown[] = [],
): Element<never> {
  const { kind, rules } = widget;
  if (!isRecord(given) || isObservable(given) || isElement(given) || 'then' in given) {
    throw badLayout(`the ${kind}`, `the props must be a plain object, not ${mention(given)}`);
  }
  const { id } = given;
  const subject = (): string => describe(kind, id, given.note);
  if (id !== undefined) checkId(subject(), id);
  const props = Object.freeze(readProps(rules, given, subject));
  const fault = widget.check?.(
    Object.fromEntries(Object.entries(props).filter(([, prop]) => !isObservable(prop))),
  );
  if (fault) throw badLayout(subject(), fault);

  let count = 1;
  let depth = 1;
  const checked = children.map((child, index) => {
    if (!isElement(child)) {
      throw badLayout(subject(), `child ${index + 1} must be an element, not ${mention(child)}`);
    }
    count += child.count;
    depth = Math.max(depth, child.depth + 1);
    return child;
  });
  return Object.freeze({
    kind,
    id,
    widget,
    props,
    children: checked.length > 0 ? Object.freeze(checked) : NO_CHILDREN,
    count,
    depth,
  });
}

/** Makes a container from arguments that may start with its props. */
export function container(widget: Widget, args: readonly unknown[]): Element<never> {
  const [first, ...rest] = args;
  return isRecord(first) && !isElement(first) && !isPage(first) && !isLayout(first)
    ? element(widget, first, rest)
    : element(widget, {}, args);
}
