import { isLeft } from 'fp-ts/Either';
import type * as t from 'io-ts';
import { explain } from '../protocol/codecs';
import { messageOf, quote, TauError } from '../protocol/errors';
import { toJson } from './json';

/** A user's codec, as it applies to one key. Both methods throw `store-invalid`. */
export interface Serializer<A> {
  /** Gives JSON text that is known to decode again. */
  encode(value: A): string;
  /** Gives a value that shares nothing with any other, so the caller may change it. */
  decode(text: string): A;
}

/** `place` names the key and its store in messages. */
export function createSerializer<A, O>(codec: t.Type<A, O>, place: string): Serializer<A> {
  function check(input: unknown): A {
    const result = codec.decode(input);
    if (isLeft(result)) throw new TypeError(explain(result.left));
    return result.right;
  }
  const invalid = (what: string, cause: unknown, remedy: string): TauError =>
    new TauError('store-invalid', `${what}: ${messageOf(cause)}. ${remedy}`, { cause });

  return {
    encode(value) {
      try {
        if (!codec.is(value)) {
          // Decoding says what is wrong, unless the value is valid as input.
          check(value);
          throw new TypeError(`it is ${quote(value)}, not ${codec.name}`);
        }
        const text = toJson(codec.encode(value));
        check(JSON.parse(text));
        return text;
      } catch (error) {
        const remedy = 'Give one that the codec accepts and encodes as plain JSON.';
        throw invalid(`A value for ${place} was refused`, error, remedy);
      }
    },
    decode(text) {
      try {
        const json: unknown = JSON.parse(text);
        toJson(json); // 1e999 parses as Infinity, which t.number lets in
        return check(json);
      } catch (error) {
        const remedy = 'It was left as it is: correct it or remove it.';
        throw invalid(`The value of ${place} does not fit its codec`, error, remedy);
      }
    },
  };
}
