const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const utf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The part of a packet that has arrived so far. */
export interface Gathered {
  bytes: Uint8Array;
  length: number;
}

const NOTHING = new Uint8Array(0);

export const nothingGathered = (): Gathered => ({ bytes: NOTHING, length: 0 });

/** Copies into room that doubles, so a packet sent a byte at a time costs no more than its size. */
export function gather(into: Gathered, more: Uint8Array): void {
  const length = into.length + more.length;
  if (length > into.bytes.length) {
    const roomier = new Uint8Array(Math.max(length, into.bytes.length * 2));
    roomier.set(into.bytes.subarray(0, into.length));
    into.bytes = roomier;
  }
  into.bytes.set(more, into.length);
  into.length = length;
}

/** Hands over all that was gathered, and starts anew. */
export function take(from: Gathered): Uint8Array {
  const whole = from.bytes.subarray(0, from.length);
  from.bytes = NOTHING;
  from.length = 0;
  return whole;
}
