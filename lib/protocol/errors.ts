/** What went wrong, in a form that programs may rely on. `docs/errors.md` explains each. */
export type ErrorCode =
  | 'app-failed'
  | 'bad-layout'
  | 'bad-option'
  | 'bad-packet'
  | 'bad-picture'
  | 'bad-value'
  | 'binding-failed'
  | 'client-error'
  | 'closed'
  | 'handler-failed'
  | 'limit'
  | 'listen-failed'
  | 'not-saved'
  | 'ntfy-failed'
  | 'port-in-use'
  | 'refused-input'
  | 'refused-peer'
  | 'sensor-denied'
  | 'sensor-missing'
  | 'sensor-needs-https'
  | 'store-invalid'
  | 'store-locked'
  | 'store-unavailable'
  | 'store-unreadable'
  | 'timeout'
  | 'transfer-failed'
  | 'unknown-id'
  | 'unknown-packet';

/** Every error that rx-tau throws or reports. An error that it wraps is its `cause`. */
export class TauError extends Error {
  /** The name that stack traces show. */
  override readonly name = 'TauError';

  constructor(
    /** The kind of error. Unlike the message, it never changes. */
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** Spells out the characters that would command a terminal or reorder its text. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** By its shape, since it may come from another realm or a library of promises. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof value === 'object' &&
  value !== null &&
  'then' in value &&
  typeof value.then === 'function';

export const isAsyncIterable = (value: unknown): boolean => Symbol.asyncIterator in Object(value);

const QUOTED_LENGTH = 80;

/** Shows any value inside a message: short, on one line and safe to print. */
export function quote(value: unknown): string {
  if (typeof value === 'function') return 'a function (call it)';
  if (isThenable(value)) return 'a Promise (await it)';
  if (isAsyncIterable(value)) return 'an async iterable (make an Observable of it, with from)';
  if (Object.prototype.toString.call(value) === '[object Date]') return 'a Date';
  let text: string;
  try {
    const isJson = ['string', 'object'].includes(typeof value);
    text = isJson ? JSON.stringify(value) : String(value);
  } catch {
    text = 'an object'; // circular, or nested past the stack
  }
  return printable(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}

/** The message of whatever was thrown. */
export const messageOf = (thrown: unknown): string =>
  typeof thrown === 'object' &&
  thrown !== null &&
  'message' in thrown &&
  typeof thrown.message === 'string'
    ? thrown.message
    : quote(thrown);

/** Says what was being done when `cause` was thrown. */
export const wrapError = (code: ErrorCode, context: string, cause: unknown): TauError =>
  new TauError(code, `${context}: ${messageOf(cause)}`, { cause });

interface Work {
  subscribe(observer: { error(error: unknown): void; complete(): void }): unknown;
}

/** An Observable, by the shape that RxJS itself goes by. A Subject is no work that could be waited for. */
const isWork = (value: unknown): value is Work =>
  typeof value === 'object' &&
  value !== null &&
  'lift' in value &&
  'subscribe' in value &&
  !('next' in value);

/**
 * Calls a function of the program's, and `then` once it is over. It may throw, or give a promise or an
 * Observable, which is subscribed to until it ends.
 */
export function guard(run: () => unknown, fail: (error: unknown) => void, then?: () => void): void {
  function error(cause: unknown): void {
    fail(cause);
    then?.();
  }
  let result: unknown;
  try {
    result = run();
  } catch (cause) {
    return error(cause);
  }
  if (isThenable(result))
    Promise.resolve(result).then((settled) => guard(() => settled, fail, then), error);
  else if (isWork(result)) result.subscribe({ error, complete: () => then?.() });
  else then?.();
}
