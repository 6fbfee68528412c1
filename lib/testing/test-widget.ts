import type { Json } from '../protocol/json-value';

/** A `custom` element as its module would see it. The module itself does not run. */
export interface TestWidget {
  /** The content of each message that the app has sent to it so far. */
  readonly messages: readonly Json[];
  /** The buffers of each of those messages. */
  readonly buffers: readonly (readonly Uint8Array[])[];
  /** What one key of its state holds. */
  get(key: string): Json;
  /** Sets a key and saves it. Rejects if the app does not allow that key or that value. */
  set(key: string, value: Json): Promise<void>;
  /** Sends a message to the app's `onMessage`. */
  send(content: Json, buffers?: readonly Uint8Array[]): Promise<void>;
}
