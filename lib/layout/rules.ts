// How props are checked. A constant meets its rule in the builder, and each emission on arrival.
import { quote } from '../protocol/errors';
import { toHex } from '../protocol/colors';
import { ALIGNS, isInt32, SIZES, TONES } from '../protocol/values';

export interface Rule {
  /** Ends the sentence "It must be …". */
  readonly expects: string;
  /** Gives the value as a node holds it, or undefined if the input will not do. Null means none. */
  readonly read: (input: unknown) => unknown;
  /** Stands for null, undefined and an Observable that has not emitted yet. */
  readonly fallback?: unknown;
  /** Whether a node has the fallback even when the prop was left out. */
  readonly always?: boolean;
  /** A fixed prop takes no Observable. Each emission revises a list. */
  readonly mode?: 'fixed' | 'picture' | 'list';
}

export type Rules = Readonly<Record<string, Rule>>;

export const rule = (expects: string, test: (input: unknown) => boolean): Rule => ({
  expects,
  read: (input) => (test(input) ? input : undefined),
});

export const orElse = (base: Rule, fallback: unknown): Rule => ({
  ...base,
  fallback,
  always: true,
});
export const fixed = (base: Rule): Rule => ({ ...base, mode: 'fixed' });

/** What `read` gives for a list: the last `drop` of its items go, and `items` are added. */
export interface Revision {
  readonly drop: number;
  readonly items: readonly unknown[];
}

/** Judges an object by its methods, since it may come from another copy of its class. */
export const hasMethods = (input: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof Reflect.get(Object(input) as object, name) === 'function');

export const isFiniteNumber = (input: unknown): input is number => Number.isFinite(input);

export const isRecord = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

export const flag = rule('true or false', (input) => typeof input === 'boolean');
export const string = rule('a string', (input) => typeof input === 'string');
export const number = rule('a finite number', isFiniteNumber);
export const integer = rule('a 32-bit integer', isInt32);
export const positive = rule('a number above 0', (input) => isFiniteNumber(input) && input > 0);

export const scalar = rule(
  'a string or a finite number',
  (input) => typeof input === 'string' || isFiniteNumber(input),
);

export const wholeNumber = (min: number, max: number): Rule =>
  rule(
    `a whole number from ${min} to ${max}`,
    (input) => isFiniteNumber(input) && Number.isInteger(input) && input >= min && input <= max,
  );

export const word = (words: readonly string[]): Rule =>
  rule(`one of ${words.map(quote).join(', ')}`, (input) => words.some((each) => each === input));

export const text: Rule = {
  expects: 'a string or a number',
  read: (input) => (typeof input === 'number' ? String(input) : string.read(input)),
  fallback: '',
};

export const color: Rule = {
  expects: 'a colour such as "#f80", "#ff8800" or { r: 255, g: 136, b: 0 }',
  read(input) {
    if (isRecord(input)) {
      const parts = [input.r, input.g, input.b];
      if (!parts.every((part) => part === (Number(part) & 255))) return undefined;
      return toHex(parts);
    }
    if (typeof input !== 'string' || !/^#([0-9a-f]{3}){1,2}$/i.test(input)) return undefined;
    return (input.length === 4 ? input.replace(/\w/g, '$&$&') : input).toLowerCase();
  },
};

/** A picture is checked when it is loaded, which a frame that is never sent is spared. */
export const picture: Rule = { expects: 'a picture', read: (input) => input, mode: 'picture' };

export const common: Rules = {
  visible: { ...flag, fallback: true },
  weight: positive,
  tone: word(TONES),
  color,
  size: word(SIZES),
  align: word(ALIGNS),
};

export const handler = fixed(rule('a function', (input) => typeof input === 'function'));
export const enabled = orElse(flag, true);
export const notify = fixed(orElse(flag, true));

/** For inputs that tell the server of every change. */
export const input: Rules = { note: text, error: text, enabled, notify, onChange: handler };

/** How many items a log or series keeps. */
export const keep = (fallback: number): Rule => fixed(orElse(wholeNumber(1, 10_000), fallback));

export function minBelowMax(bounds: { min?: number; max?: number }): string | undefined {
  const { min = -Infinity, max = Infinity } = bounds;
  return min < max
    ? undefined
    : `its bounds contradict each other: min is ${min} and max is ${max}`;
}

export const INVALID = Symbol('invalid');

export function applyRule({ read, fallback, mode }: Rule, input: unknown): unknown {
  if ((input === undefined || input === null) && mode !== 'list') return fallback;
  const value = read(input);
  return value === undefined ? INVALID : (value ?? fallback);
}

export const complaint = (name: string, { expects }: Rule, input: unknown): string =>
  `its ${name} must be ${expects}, not ${quote(input)}`;

function toLanguage(input: unknown): string | undefined {
  try {
    return typeof input === 'string' && input.length <= 64
      ? Intl.getCanonicalLocales(input)[0]
      : undefined;
  } catch {
    return undefined;
  }
}

export const language: Rule = { expects: 'a language such as "de" or "pt-BR"', read: toLanguage };
