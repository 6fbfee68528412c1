// The JSON that a program and its own widgets exchange.

/** Any value that JSON can hold. */
export type Json = null | boolean | number | string | readonly Json[] | JsonObject;

/** An object of JSON. A key whose value is undefined is left out. */
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

/** Much deeper, and `JSON.stringify` would overflow the stack. A circle ends here too. */
const MAX_DEPTH = 64;

export const JSON_RULE = `JSON, at most ${MAX_DEPTH} deep and with no key "__proto__"`;

/** Not a Map, a Date or bytes, which would not arrive as they left. */
const isObject = (input: unknown): input is object =>
  Object.prototype.toString.call(input) === '[object Object]';

/** A key `__proto__` is refused, since copying it into another object would change that one's class. */
export function isJson(input: unknown, depth = 0): input is Json {
  if (typeof input === 'number') return Number.isFinite(input);
  if (input === null || typeof input === 'string' || typeof input === 'boolean') return true;
  if (depth === MAX_DEPTH) return false;
  if (Array.isArray(input)) return input.every((item) => isJson(item, depth + 1));
  return (
    isObject(input) &&
    !Object.hasOwn(input, '__proto__') &&
    Object.values(input).every((item) => item === undefined || isJson(item, depth + 1))
  );
}

/** Gives a copy that no later change in place can reach, or undefined for what is not JSON. */
export function readJson(input: unknown): Json | undefined {
  if (!isJson(input)) return undefined;
  return typeof input === 'object' ? (JSON.parse(JSON.stringify(input)) as Json) : input;
}

export const jsonType = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
