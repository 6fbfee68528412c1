// Makes elements from data, through the public builders.
import { BehaviorSubject, filter, isObservable, map } from 'rxjs';
import { type Child, type Element, label, space, stack } from '..';
import { type Builder, BUILDERS, type Prop } from './builders';
import {
  type Data,
  formatPath,
  isData,
  isList,
  messageOf,
  mustBe,
  nearest,
  noSuch,
  type Path,
  quote,
} from './faults';
import { checkCommand } from './commands';
import { toHandler } from './handlers';
import { kindOf, partOf, referenceIn, REFERENCES, replaceReferences } from './references';
import type { Row, Scope } from './scope';
import { toBindable, toConstant, toHistory, toPath, toPicture, toSeries, toState } from './values';

type Props = Record<string, unknown>;

function toProp(element: Data, name: string, { takes }: Prop, path: Path, scope: Scope): unknown {
  if (takes === 'function') return toHandler(element, name, path, scope);
  const [data, at] = [element[name], [...path, name]];
  if (data === undefined || data === null) return undefined;
  switch (takes) {
    case 'constant':
      return element.type === 'custom' && name === 'state'
        ? toState(element, at, scope)
        : toConstant(data, at, scope);
    case 'bindable':
      return toBindable(data, at, scope);
    case 'history':
      if (name === 'series') return toSeries(element, at, scope);
      return toHistory(data, at, scope, name === 'lines' ? 'line$' : 'next$', element.keep);
    case 'picture':
      return toPicture(data, at, scope);
    case 'path':
      return toPath(data, at, scope);
    case 'child':
      return toChild(data, at, scope);
    default:
      return undefined;
  }
}

export function toProps(element: Data, { props }: Builder, path: Path, scope: Scope): Props {
  for (const name of Object.keys(element)) {
    if (name === 'type' || props.has(name)) continue;
    scope.refuse([...path, name], noSuch(`${String(element.type)} prop`, name, [...props.keys()]));
  }
  const made: Props = {};
  for (const [name, prop] of props) {
    const value = toProp(element, name, prop, path, scope);
    if (value !== undefined) made[name] = value;
  }
  const [page] = [element.goTo].flat();
  if (typeof page === 'string') scope.findings?.links.push({ page, path: [...path, 'goTo'] });
  // A key that has no value yet stands for no items.
  if (isObservable(made.items)) made.items = made.items.pipe(map((items) => items ?? []));
  return made;
}

/** Adds the name that was most likely meant to a builder's complaint about a value. */
function withHint(message: string, value: unknown): string {
  const [, list = ''] = /must be one of (.*), not /.exec(message) ?? [];
  const words = Array.from(list.matchAll(/"(.*?)"/g), ([, word]) => word ?? '');
  const given = isData(value) ? Object.keys(value).join() : String(value);
  const meant = nearest(given, isData(value) ? REFERENCES : words);
  return meant && meant !== given ? `${message} Did you mean ${quote(meant)}?` : message;
}

const inTermsOfData = (message: string): string =>
  message
    .replace(/an Observable( or a Readable| of arrays)?/, '{ "bind": KEY }')
    .replace(/Observables, as in .*/, 'keys, as in { "CPU": { "bind": "cpu" } }.')
    .replace('a function that gives its text or element', '{ "item": FIELD }, or an element');

/** Calls a builder. If its error names a prop, refuses that prop and calls it again without it. */
export function build(
  builder: Builder,
  props: Props,
  rest: readonly unknown[],
  path: Path,
  scope: Scope,
  isAgain = false,
): unknown {
  try {
    return builder.build(props, ...rest);
  } catch (error) {
    const message = inTermsOfData(messageOf(error));
    const pictures = Object.keys(props).filter(
      (each) => builder.props.get(each)?.takes === 'picture',
    );
    const [, name = ''] = /, (?:its|the) (\w+) /.exec(message) ?? [];
    if (!Object.hasOwn(props, name)) {
      const isOfPicture = message.startsWith('Cannot show') && pictures.length === 1;
      return isAgain
        ? undefined
        : scope.refuse(isOfPicture ? [...path, ...pictures] : path, message);
    }
    const { [name]: wrong, ...others } = props;
    scope.refuse([...path, name], withHint(message, wrong));
    return build(builder, others, rest, path, scope, true);
  }
}

/** The function that gives an item's key. */
export function toKey({ key }: Data, path: Path, scope: Scope): (item: unknown) => unknown {
  if (typeof key === 'string') return (item) => partOf(item, key);
  if (key !== undefined) scope.refuse([...path, 'key'], mustBe('the name of a field', key));
  return (item) => item;
}

/** Gives a function that makes the scope of one of an element's rows. */
export function rowScopes(
  { items }: Data,
  path: Path,
  scope: Scope,
): (key: unknown, row: Pick<Row, 'item' | 'item$'>) => Scope {
  const sources: (() => boolean)[] = [];
  replaceReferences(items, [...path, 'items'], (each, at) =>
    sources.push(referenceIn(each, at, scope)!.isFromClients),
  );
  const isFromClients = (): boolean => sources.some((each) => each());
  return (key, row) => ({
    ...scope,
    row: { ...row, keys: [...(scope.row?.keys ?? []), key], isFromClients },
  });
}

function listArguments(list: Data, props: Props, path: Path, scope: Scope): unknown[] {
  const scopeOf = rowScopes(list, path, scope);
  props.key = toKey(list, path, scope);
  if (list.row === undefined) scope.refuse(path, 'A list needs a row: the element for each item.');
  function render(source$: Row['item$'], key: unknown): Child {
    const item$ = new BehaviorSubject<unknown>(undefined);
    source$?.subscribe(item$);
    return toChild(list.row, [...path, 'row'], scopeOf(key, { item$, item: () => item$.value }));
  }
  if (scope.findings) render(undefined, '');
  return [render];
}

function toColumns(
  table: Data,
  keyOf: (item: unknown) => unknown,
  path: Path,
  scope: Scope,
): unknown {
  const scopeOf = rowScopes(table, path, scope);
  const scopeFor = (item: unknown): Scope => scopeOf(keyOf(item), { item: () => item });
  function toColumn(column: unknown, index: number): unknown {
    if (!isData(column) || column.cell === undefined) return column;
    const at = [...path, 'columns', index];
    const read =
      (name: string) =>
      (item: unknown): unknown => {
        const [data, where] = [column[name], [...at, name]];
        if (kindOf(data) !== 'item')
          return typeof data === 'object' ? toChild(data, where, scopeFor(item)) : data;
        const value = toConstant(data, where, scopeFor(item)) ?? undefined;
        return ['boolean', 'object'].includes(typeof value) ? JSON.stringify(value) : value;
      };
    if (scope.findings) for (const name of ['cell', 'sort']) read(name)(undefined);
    return {
      ...column,
      cell: read('cell'),
      sort: kindOf(column.sort) ? read('sort') : column.sort,
    };
  }
  return isList(table.columns) ? table.columns.map(toColumn) : table.columns;
}

/** For a trial, in which a form has no draft. */
const ANY_FIELDS: Scope['fields'] = new Proxy({}, { get: () => new BehaviorSubject(undefined) });

function formArguments(form: Data, props: Props, path: Path, scope: Scope): unknown[] {
  const { value = {} } = props;
  const hasValue = (each: unknown): boolean => each !== undefined && each !== null;
  props.value = isObservable(value) ? value.pipe(filter(hasValue)) : value;
  if (form.children === undefined) return [];
  const render = (fields: Scope['fields']): Child =>
    toChild(form.children, [...path, 'children'], { ...scope, fields });
  if (scope.findings) render(ANY_FIELDS);
  return [render];
}

/** What follows the props in the builder's call. It completes the props too. */
function toArguments(element: Data, props: Props, path: Path, scope: Scope): unknown[] {
  if (element.type === 'devices') return [scope.devices];
  if (element.type === 'list') return listArguments(element, props, path, scope);
  if (element.type === 'form') return formArguments(element, props, path, scope);
  if (element.type === 'table') {
    const key = toKey(element, path, scope);
    Object.assign(props, { key, columns: toColumns(element, key, path, scope) });
  }
  const children = toChild(element.children, [...path, 'children'], scope);
  return isList(children) ? [...children] : children ? [children] : [];
}

function checkRun(element: Data, path: Path, scope: Scope): void {
  if (element.run === undefined) {
    for (const name of ['env', 'timeoutMs', 'quiet'])
      if (name in element)
        scope.refuse([...path, name], 'This belongs to a run, and there is none.');
  } else if (scope.mayRun) {
    checkCommand(element, path, element.type === 'form' ? { ...scope, fields: ANY_FIELDS } : scope);
  } else {
    scope.refuse([...path, 'run'], "A command may be in a panel's file, but not in a line.");
  }
}

/** A toggle that runs a command needs a key, so that all phones see it and a failure can put it back. */
function withKey(element: Data, path: Path, { row, keys }: Scope): Data {
  const { type, run, id, value = false } = element;
  if (type !== 'toggle' || run === undefined || row || typeof value !== 'boolean') return element;
  const bind = typeof id === 'string' ? id : formatPath(path);
  if (keys.get(bind).value$.value === undefined) keys.get(bind).set(value);
  return { ...element, value: { bind } };
}

const MISPLACED: Readonly<Record<string, string>> = {
  layout: 'A layout must be all that is shown.',
  page: "A page must be among a layout's pages.",
};

function fromBuilder(element: Data, path: Path, scope: Scope): unknown {
  const { type } = element;
  if (typeof type !== 'string') {
    const wrong = nearest('type', Object.keys(element));
    const hint = wrong && wrong !== 'type' ? ` Is ${quote(wrong)} meant to be "type"?` : '';
    return scope.refuse(path, `An element needs a type, such as "label".${hint}`);
  }
  const builder = BUILDERS.get(type);
  if (!builder) return scope.refuse([...path, 'type'], noSuch('type', type, [...BUILDERS.keys()]));
  if (MISPLACED[type]) return scope.refuse([...path, 'type'], MISPLACED[type]);
  const props = toProps(element, builder, path, scope);
  if (scope.findings && builder.props.has('run')) checkRun(element, path, scope);
  return build(builder, props, toArguments(element, props, path, scope), path, scope);
}

/** What is wrong is refused, and a space takes its place. */
function toChild(data: unknown, path: Path, scope: Scope): Child {
  if (data === undefined || data === null || data === false) return undefined;
  if (isList(data)) return data.map((each, at) => toChild(each, [...path, at], scope));
  if (typeof data === 'string' || typeof data === 'number') return label(data);
  if (kindOf(data)) return fromLabel(data, path, scope);
  if (isData(data))
    return (fromBuilder(withKey(data, path, scope), path, scope) as Element | undefined) ?? space();
  scope.refuse(path, mustBe('an element or text', data));
  return space();
}

function fromLabel(data: unknown, path: Path, scope: Scope): Child {
  const props = { note: toBindable(data, path, scope) };
  return (build(BUILDERS.get('label')!, props, [], path, scope) as Element | undefined) ?? space();
}

/** Gives exactly one element. A list becomes a stack. */
export function toElement(data: unknown, path: Path, scope: Scope): Element {
  const child = toChild(data, path, scope);
  return isList(child) || !child ? stack(child) : (child as Element);
}
