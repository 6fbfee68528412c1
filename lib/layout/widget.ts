import { isObservable } from 'rxjs';
import { loadPicture } from '../picture';
import { isAsyncIterable, quote, TauError } from '../protocol/errors';
import type { Kind, NodeOf } from '../protocol/nodes';
import { ID_RULE, isLegalId } from '../protocol/tau/text';
import type { Widget } from './definition';
import { applyRule, common, complaint, INVALID, isRecord, type Rules } from './rules';
import { isShown, pile } from './parts';
import type { CheckedProps, Element, Layout, Page } from './types';

export type { Widget };

/** The rules of each kind that has been defined. */
export const rulesByKind = new Map<string, Rules>();

export function widget<K extends Kind>(
  kind: K,
  definition: Omit<Widget<NodeOf<NoInfer<K>>>, 'kind'>,
): Widget {
  const rules = { ...common, ...definition.rules };
  rulesByKind.set(kind, rules);
  return { ...definition, kind, rules };
}

/** The props that only the library sets. */
const OURS = new Set(['busy', 'commits', 'form']);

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
  if (isObservable(input)) return 'an Observable';
  return Array.isArray(input) ? 'a list' : quote(input);
}

export const NO_PROPS: Readonly<Record<string, unknown>> = Object.freeze({});

/** Checks each constant against its rule. The subject is only worked out if there is a fault. */
export function readProps(rules: Rules, given: object, subject: () => string): typeof NO_PROPS {
  let props: Record<string, unknown> | undefined;
  for (const [name, input] of Object.entries(given) as [string, unknown][]) {
    if (input === undefined || input === null || name === 'id') continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const known = ['id', ...Object.keys(rules)].filter((each) => !OURS.has(each)).join(', ');
      throw badLayout(subject(), `there is no prop ${quote(name)}; the props are ${known}`);
    }
    props ??= {};
    if (isObservable(input)) {
      if (rule.mode === 'fixed')
        throw badLayout(subject(), `its ${name} must be a constant: ${rule.expects}`);
      props[name] = input;
    } else {
      props[name] = applyRule(rule, rule.mode === 'picture' ? loadPicture(input) : input);
      if (props[name] === INVALID) throw badLayout(subject(), complaint(name, rule, input));
    }
  }
  return props ?? NO_PROPS;
}

const NO_CHILDREN: readonly Element[] = Object.freeze([]);

/** Has no box of its own, and does not count against the limit on elements. */
const GROUP = widget('group', {
  rules: {},
  standIn({ id }, _, children) {
    const shown = children.filter(isShown);
    return { ...pile(shown), id, visible: shown.length > 0 };
  },
});

function assemble(
  widget: Widget,
  id: string | undefined,
  props: CheckedProps,
  children: readonly Element[],
): Element<never> {
  let count = widget === GROUP ? 0 : 1;
  let depth = 1;
  for (const child of children) {
    count += child.count;
    depth = Math.max(depth, child.depth + 1);
  }
  // A copy has no room to spare. An array that has grown has room for 17, in each row of a list.
  const frozen = children.length > 0 ? Object.freeze(children.slice()) : NO_CHILDREN;
  return Object.freeze({ kind: widget.kind, id, widget, props, children: frozen, count, depth });
}

/** Elements that count as the children of whatever holds the group. */
export const group = (children: readonly Element[]): Element<never> =>
  assemble(GROUP, undefined, NO_PROPS, children);

/** @internal The same element, with children that change or with state of its own. */
export const extend = (
  base: Element<never>,
  more: Pick<Element, 'content' | 'setUp'>,
): Element<never> => Object.freeze({ ...base, ...more });

/** The elements that a child stands for. `refuse` makes the error for what is no child. */
export function toElements(child: unknown, refuse: (found: string) => Error): Element[] {
  if (isElement(child)) return [child];
  if (child === undefined || child === null || child === false) return [];
  if (Array.isArray(child)) return child.flatMap((each) => toElements(each, refuse));
  if (isObservable(child)) return [extend(group([]), { content: { source: child } })];
  throw refuse(mention(child));
}

/** For where there is room for exactly one. */
export function toElement(child: unknown, refuse: (found: string) => Error): Element {
  const elements = toElements(child, refuse);
  return elements[0] && !elements[1] ? elements[0] : group(elements);
}

/** Makes an element. The builder's signature says which entries it has. */
export function element(
  widget: Widget,
  given: { readonly id?: string; readonly note?: unknown },
  children: readonly unknown[] = [],
): Element<never> {
  const { kind, rules } = widget;
  if (
    !isRecord(given) ||
    isObservable(given) ||
    isElement(given) ||
    'then' in given ||
    isAsyncIterable(given)
  ) {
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

  const checked = children.flatMap((child, at) =>
    (widget.hasPlaces ? toElement : toElements)(child, (found) =>
      badLayout(subject(), `child ${at + 1} must be an element, not ${found}`),
    ),
  );
  return assemble(widget, id, props, checked);
}

/** Makes a container from arguments that may start with its props. */
export function container(widget: Widget, args: readonly unknown[]): Element<never> {
  const [first, ...rest] = args;
  const isOurs = isElement(first) || isObservable(first) || isPage(first) || isLayout(first);
  return isRecord(first) && !isOurs ? element(widget, first, rest) : element(widget, {}, args);
}
