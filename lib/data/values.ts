// Turns the data of one prop into what its builder takes.
import { resolve } from 'node:path';
import { combineLatest, filter, isObservable, map } from 'rxjs';
import { type Data, isData, isList, mustBe, type Path } from './faults';
import { kindOf, type Reference, referenceIn, replaceReferences } from './references';
import type { Scope } from './scope';

/** The data as it is now. A trial has no item, so it gives undefined for data that needs one. */
export function toConstant(data: unknown, path: Path, scope: Scope): unknown {
  let isKnown = true;
  const value = replaceReferences(data, path, (each, at) => {
    if (kindOf(each) !== 'item')
      scope.refuse(at, 'This prop cannot change, so it cannot be bound.');
    isKnown &&= !scope.findings;
    return referenceIn(each, at, scope)?.value();
  });
  return isKnown ? value : undefined;
}

/** A stream if there is a reference anywhere in the data, and else the data. */
export function toBindable(data: unknown, path: Path, scope: Scope): unknown {
  const references: Reference[] = [];
  replaceReferences(data, path, (each, at) => references.push(referenceIn(each, at, scope)!));
  const isInCell = scope.row && !scope.row.item$ && !scope.findings;
  if (references.every(({ kind }) => isInCell && kind === 'item'))
    return references.length > 0 ? toConstant(data, path, scope) : data;
  if (kindOf(data)) return references[0]?.value$;
  return combineLatest(references.map(({ value$ }) => value$)).pipe(
    map((values) => replaceReferences(data, path, () => values.shift())),
  );
}

const BASE64_URL = /^data:[^,]*;base64,/;
const NO_PATH = 'A client can set this, so it is not read as the path of a picture.';

function readPicture(value: unknown, folder: string): unknown {
  if (typeof value !== 'string') return value;
  if (BASE64_URL.test(value)) return Buffer.from(value.replace(BASE64_URL, ''), 'base64');
  const isPath = !/^\s*<|^\w\w+:/.test(value);
  return value === '' ? undefined : isPath ? resolve(folder, value) : value;
}

export function toPicture(data: unknown, path: Path, scope: Scope): unknown {
  const { findings, folder, refuse } = scope;
  const reference = referenceIn(data, path, scope);
  if (!reference) return readPicture(data, folder);
  if (reference.kind === 'bind') findings?.paths.set(reference.name, path);
  if (reference.kind === 'field') refuse(path, NO_PATH);
  return reference.value$.pipe(
    map((value) => {
      if (!reference.isFromClients()) return readPicture(value, folder);
      if (value !== undefined) refuse(path, NO_PATH);
      return undefined;
    }),
  );
}

/** Refuses each key that a layout both gives to an input and reads as a path. */
export function checkPaths({ findings, refuse }: Scope): void {
  for (const [name, path] of findings?.paths ?? [])
    if (findings?.inputs.has(name)) refuse(path, NO_PATH);
}

export function toPath(data: unknown, path: Path, { folder, refuse }: Scope): string | undefined {
  if (typeof data === 'string') return resolve(folder, data);
  return void refuse(path, mustBe('the path of a file', data));
}

const MAX_KEEP = 10_000;
const isSpan = (ms: unknown): ms is number => typeof ms === 'number' && ms > 0;

/** Puts a key's stream of lines or points in place of each reference. */
export function toHistory(
  data: unknown,
  path: Path,
  scope: Scope,
  stream: 'line$' | 'point$' | 'timedPoint$' | 'next$',
  keep: unknown,
): unknown {
  return replaceReferences(data, path, (each, at) => {
    const { key, value$ } = referenceIn(each, at, scope)!;
    key?.keepHistory(typeof keep === 'number' && keep <= MAX_KEEP ? keep : undefined);
    return key?.[stream] ?? value$;
  });
}

/** A chart's lines. One with `lastMs` shows that span of its key's long history. */
export function toSeries({ series, x, keep }: Data, path: Path, scope: Scope): unknown {
  const isTimed = (x ?? 'time') === 'time';
  const toPoints = (data: unknown, at: Path): unknown =>
    isList(data)
      ? toBindable(data, at, scope)
      : toHistory(
          data,
          at,
          scope,
          isTimed ? 'timedPoint$' : 'point$',
          keep ?? (isTimed ? 0 : MAX_KEEP),
        );

  function toSpan({ values, lastMs }: Data, at: Path): unknown {
    const key = referenceIn(values, [...at, 'values'], scope)?.key;
    const ms = toBindable(lastMs, [...at, 'lastMs'], scope);
    if (!key || !isTimed)
      scope.refuse(
        [...at, 'lastMs'],
        'This needs a chart over time, and values that are bound to a key.',
      );
    else if (!isObservable(ms) && !isSpan(ms))
      scope.refuse([...at, 'lastMs'], mustBe('a number of milliseconds above 0', ms));
    // A history has a timer that runs for good, so a trial starts none.
    else if (!scope.findings) return key.last(isObservable(ms) ? ms.pipe(filter(isSpan)) : ms);
    return [];
  }

  function toLine([name, line]: [string, unknown]): [string, unknown] {
    const at = [...path, name];
    if (isData(line) && 'bind' in line && Object.keys(line).length > 1) {
      scope.refuse(at, 'A line that has props takes its key as "values": { "bind": KEY }.');
      return [name, []];
    }
    if (!isData(line) || kindOf(line)) return [name, toPoints(line, at)];
    const { values, lastMs, ...look } = line;
    const made = Object.entries(look).map(
      ([prop, data]) => [prop, toBindable(data, [...at, prop], scope)] as const,
    );
    const points = lastMs === undefined ? toPoints(values, [...at, 'values']) : toSpan(line, at);
    return [name, { ...Object.fromEntries(made), values: points }];
  }
  return isData(series) ? Object.fromEntries(Object.entries(series).map(toLine)) : series;
}

/** A widget's state has no `onChange`, so it gets a subject of its own that tells of each change. */
export function toState({ id, state }: Data, path: Path, scope: Scope): unknown {
  function toEntry([name, data]: [string, unknown]): [string, unknown] {
    const { key, name: bound = '' } = referenceIn(data, [...path, name], scope) ?? {};
    if (!key) return [name, toBindable(data, [...path, name], scope)];
    scope.findings?.inputs.add(bound);
    const { value$ } = key;
    function next(value: unknown): void {
      value$.next(value);
      scope.tell({ event: 'change', id, key: bound, row: scope.row?.keys.at(-1), value });
    }
    return [name, Object.assign(value$.asObservable(), { getValue: () => value$.value, next })];
  }
  return isData(state) ? Object.fromEntries(Object.entries(state).map(toEntry)) : state;
}
