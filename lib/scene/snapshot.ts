// Tells whether an item has changed, whether the program made a fresh copy or changed it in place.
import { types } from 'node:util';
import { isObservable } from 'rxjs';

/** Past this many values an item is not compared, and always counts as changed. It also ends circles. */
const MAX_VALUES = 2000;

const isPlain = (value: object): boolean =>
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);

/** All that an item holds, flat. Undefined if some of it cannot be seen, as in a class's instance. */
export type Snapshot = readonly unknown[] | undefined;

export function snapshot(item: unknown): Snapshot {
  const flat = [item];
  for (let at = 0; at < flat.length; at++) {
    const value = flat[at];
    if (typeof value !== 'object' || value === null || isObservable(value)) continue;
    let parts: unknown[];
    if (Array.isArray(value)) parts = value;
    else if (isPlain(value))
      parts = [...Object.keys(value), ...(Object.values(value) as unknown[])];
    else if (types.isDate(value)) parts = [value.getTime()];
    else if (types.isSet(value) || types.isMap(value)) parts = [...value];
    else return undefined;
    if (flat.length + parts.length > MAX_VALUES) return undefined;
    // In the object's place stands what it was, which no value of the program's can be mistaken for.
    flat[at] = Array.isArray(value) ? LIST : RECORD;
    flat.push(parts.length, ...parts);
  }
  return flat.slice(); // without the room that it has grown, since it is kept
}

const [LIST, RECORD] = [Symbol('list'), Symbol('record')];

export const isUnchanged = (before: Snapshot, after: Snapshot): boolean =>
  before !== undefined &&
  before.length === after?.length &&
  (before === after || before.every((value, at) => Object.is(value, after[at])));
