// { bind }, { item } and { field }: what stands in place of a value.
import { distinctUntilChanged, map, type Observable, of } from 'rxjs';
import { fieldOf, isData, isList, mustBe, type Path } from './faults';
import type { Key } from './keys';
import type { Scope } from './scope';

export const REFERENCES = ['bind', 'item', 'field'] as const;

export interface Reference {
  readonly kind: (typeof REFERENCES)[number];
  readonly name: string;
  /** The subject itself for a key or a field, so that an input is bound both ways. */
  readonly value$: Observable<unknown>;
  readonly value: () => unknown;
  readonly isFromClients: () => boolean;
  readonly key?: Key;
}

/** In `{ item }`, it names the whole item. */
const WHOLE = '.';

export const partOf = (item: unknown, name: string): unknown =>
  name === WHOLE ? item : fieldOf(item, name);

export function kindOf(data: unknown): Reference['kind'] | undefined {
  const [only, other] = isData(data) ? Object.keys(data) : [];
  return other === undefined ? REFERENCES.find((kind) => kind === only) : undefined;
}

/** Gives undefined if the data is no reference. One that is wrong is refused, and holds nothing. */
export function referenceIn(data: unknown, path: Path, scope: Scope): Reference | undefined {
  const kind = kindOf(data);
  if (!kind) return undefined;
  const name = fieldOf(data, kind);
  function refuse(message: string): Reference {
    scope.refuse([...path, kind!], message);
    return { kind: kind!, name: '', value$: of(), value: () => {}, isFromClients: () => false };
  }
  if (typeof name !== 'string' || name === '') return refuse(mustBe('a name', name));

  const { row, fields, findings } = scope;
  if (kind === 'bind') {
    const key = scope.keys.get(name);
    if (!findings?.bound.has(name)) findings?.bound.set(name, [...path, kind]);
    const { value$ } = key;
    const isFromClients = (): boolean => key.isFromClients;
    return { kind, name, key, value$, value: () => value$.value, isFromClients };
  }
  if (kind === 'field') {
    const value$ = fields?.[name];
    if (!value$) return refuse('A field is known only inside a form.');
    return { kind, name, value$, value: () => value$.value, isFromClients: () => true };
  }
  if (!row)
    return refuse("An item is known only in a list's row, a table's column or a page with items.");
  const value$ = (row.item$ ?? of(row.item())).pipe(
    map((item) => partOf(item, name)),
    distinctUntilChanged(),
  );
  const { isFromClients } = row;
  return { kind, name, value$, value: () => partOf(row.item(), name), isFromClients };
}

/** A copy of some data, with what `replace` gives in place of each reference. */
export function replaceReferences(
  data: unknown,
  path: Path,
  replace: (reference: unknown, path: Path) => unknown,
): unknown {
  if (kindOf(data)) return replace(data, path);
  const within = (each: unknown, step: string | number): unknown =>
    replaceReferences(each, [...path, step], replace);
  if (isList(data)) return data.map(within);
  if (!isData(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([name, each]) => [name, within(each, name)]));
}

/** What some text, or a reference to it, says now. */
export function toText(data: unknown, scope: Scope): string {
  const value = kindOf(data) ? referenceIn(data, [], scope)?.value() : data;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
