import { type Either, isLeft, left, right } from 'fp-ts/Either';
import * as t from 'io-ts';
import { printable, quote, TauError } from './errors';
import { isInt32, type Value } from './values';

/** A packet, or the reason that there is none. */
export type Decoded<A> = Either<TauError, A>;

/** A codec for the values that pass a test. Its name is what error messages say was expected. */
export function matching<A>(name: string, test: (input: unknown) => boolean): t.Type<A> {
  const is = (input: unknown): input is A => test(input);
  return new t.Type(name, is, (u, at) => (is(u) ? t.success(u) : t.failure(u, at)), t.identity);
}

export const Finite = matching<number>('a finite number', Number.isFinite);
export const Int32 = matching<number>('a 32-bit integer', isInt32);
export const Count = matching<number>(
  'a whole number',
  (input) => Number.isSafeInteger(input) && Number(input) >= 0,
);
export const Ratio = matching<number>(
  'a number from 0 to 1',
  (input) => typeof input === 'number' && input >= 0 && input <= 1,
);
export const HexColor = matching<string>(
  'a colour like #1a2b3c',
  (input) => typeof input === 'string' && /^#[0-9a-f]{6}$/.test(input),
);
export const Point = matching<{ x: number; y: number }>(
  'a point, with x and y alone',
  (input) =>
    t.UnknownRecord.is(input) &&
    Finite.is(input.x) &&
    Finite.is(input.y) &&
    Object.keys(input).length === 2,
);

/** A value that has no packet of its own. The input that it is for checks the rest. */
export const Compound = matching<Value>('a value', (input) => input !== undefined);

const MAX_ITEMS = 1000;

/** For what clients send. `t.array` would explain every bad item of a megabyte of them. */
export const shortList = <A>(item: t.Type<A>): t.Type<A[]> =>
  matching(
    `a list of at most ${MAX_ITEMS}, each ${item.name}`,
    (input) => Array.isArray(input) && input.length <= MAX_ITEMS && input.every(item.is),
  );

export const oneOf = <const A extends string>(words: readonly A[]): t.Type<A> =>
  matching(words.map(quote).join(' or '), (input) => words.some((word) => word === input));

/** One member of a union of packets. */
export const packet = <const T extends string, P extends t.Props>(
  type: T,
  fields: P,
): t.TypeC<{ type: t.LiteralC<T> } & P> => t.type({ type: t.literal(type), ...fields }, type);

/** The props of each member of a union of packets. */
function membersOf(codec: t.Any): t.Props[] {
  if (codec instanceof t.UnionType) return (codec.types as t.Any[]).flatMap(membersOf);
  if (!(codec instanceof t.IntersectionType)) return [(codec as t.InterfaceType<t.Props>).props];
  return (codec.types as t.Any[])
    .map(membersOf)
    .reduce((some, more) => some.flatMap((a) => more.map((b) => ({ ...a, ...b }))));
}

/** Makes the function that removes the fields which a check lets pass unseen, as it knows nothing of them. */
export function stripper(codec: t.Any): (packet: Record<string, unknown>) => void {
  const known = new Map<unknown, Set<string>>(
    membersOf(codec).map((props) => [
      (props.type as t.LiteralType<string>).value,
      new Set(Object.keys(props)),
    ]),
  );
  return (packet) => {
    const fields = known.get(packet.type);
    if (fields) for (const name in packet) if (!fields.has(name)) delete packet[name];
  };
}

/** Names the deepest fault. PathReporter would print whole values, which may be megabytes. */
export function explain(errors: t.Errors): string {
  const { context, value, message } = errors.reduce((a, b) =>
    b.context.length > a.context.length ? b : a,
  );
  if (message && context.length === 1) return printable(message);
  // A union adds a step to the context without going down into the value.
  const steps = context.filter(
    ({ actual }, at) => at > 0 && !Object.is(actual, context[at - 1]?.actual),
  );
  const path = printable(
    steps
      .map(({ key }) => key)
      .join('.')
      .slice(-120),
  );
  const expected = context.find(({ actual }) => Object.is(actual, value))?.type.name;
  return `${path || 'it'} is ${quote(value)}, not ${expected ?? 'valid'}`;
}

export const badPacket = (reason: string): Decoded<never> =>
  left(new TauError('bad-packet', `A packet was ignored: ${reason}.`));

export const unknownPacket = (type: unknown): Decoded<never> =>
  left(new TauError('unknown-packet', `A packet was ignored: its type ${quote(type)} is unknown.`));

export type Check<A> = (input: unknown) => Decoded<A>;

/** Makes the function that checks a candidate against a union of packets. */
export function checker<A, O>(codec: t.Type<A, O>): Check<A> {
  return (input) => {
    // `is` allocates nothing, so only a bad packet pays for an explanation.
    if (codec.is(input)) return right(input);
    if (!t.UnknownRecord.is(input)) return badPacket(`${quote(input)} is not an object`);
    const result = codec.decode(input);
    if (!isLeft(result)) return result;
    const tagIsUnknown = result.left.every(({ context }) => context.length === 1);
    return tagIsUnknown
      ? unknownPacket(input.type)
      : badPacket(`in ${quote(input.type)}, ${explain(result.left)}`);
  };
}

/** A point of a chart's line. Null is a gap. */
export const LinePoint = t.tuple([Finite, t.union([Finite, t.null])]);
