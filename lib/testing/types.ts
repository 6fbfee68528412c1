import type { Connection } from '../connection/connection';
import type { Identity } from '../connection/identity';
import type { CloseReason } from '../connection/link';
import type { Readings } from '../dialect/readings';
import type { ClientPacket } from '../protocol/client-packets';
import type { TauError } from '../protocol/errors';
import type { Image, ServerPacket } from '../protocol/server-packets';
import type { PublicValue, Value } from '../protocol/values';
import type { TestWidget } from './test-widget';

/** The options of {@link connect}. */
export interface ConnectOptions {
  /** Which client to be. A `tau` client is shown the stand-ins. Default `browser`. */
  readonly kind?: 'browser' | 'tau';
  /** The role that it has proved. Default `owner`. */
  readonly role?: string;
  /** Its `connection.identity`. Default: the id `test-client`, and the name "Test client". */
  readonly identity?: Partial<Identity>;
  /** The width of its screen. Default 360. */
  readonly width?: number;
  /** The height of its screen. Default 640. */
  readonly height?: number;
  /** Its language, such as `de-AT`. Default: it names none. */
  readonly language?: string;
  /** Its time zone, such as `Europe/Vienna`. Default: it names none. */
  readonly timeZone?: string;
  /** The version of the TAU protocol that it reports. Default 6. */
  readonly version?: number;
  /** The sensors that it offers. Default: the four that browsers have. */
  readonly sensors?: readonly string[];
}

/** The options of {@link TestClient.waitFor}. */
export interface WaitOptions {
  /** Default 1 s. */
  readonly timeoutMs?: number;
}

/** A file for {@link TestArea.upload}. */
export interface TestFile {
  /** Its name as the client sends it, before it is made safe. */
  readonly name: string;
  /** All that it holds. */
  readonly content: string | Uint8Array;
  /** Its media type. */
  readonly type?: string;
  /** Breaks the upload off after so many bytes, as bad Wi-Fi would. */
  readonly cutAfter?: number;
}

/** A file that a test client has saved. */
export interface TestDownload {
  /** The name that it was offered under. */
  readonly name: string;
  /** All that it holds. */
  readonly content: Buffer;
}

/**
 * What a test can see and do, on the whole screen or in one row. A `target` is an element's id or, if
 * it has none, its note. In a row of a list or table it is `LIST/KEY/ID` or `LIST/KEY/NOTE`.
 *
 * Each action resolves once the app's immediate answers are on the screen. It rejects if a user
 * could not have done it: the control is disabled, hidden or on another page, or cannot hold the
 * value.
 */
export interface TestArea {
  /** An element's text or caption. */
  note(target: string): string;
  /** What an input, readout or progress bar shows. */
  value(target: string): PublicValue | undefined;
  /** Whether a button or input may be used. */
  enabled(target: string): boolean;
  /** Whether an element is on the present page and not hidden. */
  visible(target: string): boolean;
  /** The lines of a log. */
  lines(target: string): string[];
  /** The values of each line of a chart, by its name. A gap is NaN. */
  series(target: string): Record<string, number[]>;
  /** The picture on an image or button: the bytes of a file, or for a `tau` client its raw pixels. */
  picture(target: string): { format: Image['format']; data: Uint8Array } | undefined;
  /** Any other prop as the client holds it, such as `tone`, `error` or `options`. */
  prop(target: string, name: string): unknown;
  /** The notes, figures, log lines and errors on the present page, one on each line. */
  text(): string;

  /** The keys of a list's or table's rows, in order, as text. Without a target, of the first one. */
  rows(target?: string): string[];
  /** One row, by its key, by `LIST/KEY`, or by a note in it. Its targets are its own ids and notes. */
  row(target: string | number): TestArea;
  /** A `custom` element, to read and set its state and to exchange messages. */
  widget(target: string): TestWidget;

  /** Taps a button (also in a menu), an item, a checkbox, a toggle, or a table's row or heading. */
  click(target: string): Promise<void>;
  /** Replaces the text in a text or number input. Text that is no value stays in the field, unsent. */
  type(target: string, text: string): Promise<void>;
  /** Presses Enter in a field, which calls its `onSubmit` or saves its form. */
  enter(target: string): Promise<void>;
  /** Gives any input a value. A sprung pad stays there until `release`. */
  set(target: string, value: Value): Promise<void>;
  /**
   * Gives a `fileInput` a file, and resolves once all of it has arrived. What `onFile` does with it
   * may take longer. Rejects if the file is refused or the upload fails, unless `cutAfter` asks for that.
   */
  upload(target: string, file: TestFile): Promise<void>;
  /** Moves a row of a list with `onMove` to before another, or to the end. Both are named as for `row`. */
  move(row: string | number, before?: string | number): Promise<void>;
  /** Puts a finger on a button, until `release`. */
  hold(target: string): Promise<void>;
  /** Takes the finger off a button, without a click, or off a sprung pad. */
  release(target: string): Promise<void>;
}

/** A phone for tests. */
export interface TestClient extends TestArea {
  /** The app's side of this client. */
  readonly connection: Connection;
  /** The page that is showing. */
  readonly page: string | undefined;
  /** The note of each toast so far. */
  readonly toasts: readonly string[];
  /** Each download that has arrived whole. */
  readonly downloads: readonly TestDownload[];
  /** The note of the `confirm` that is waiting for an answer. A `tau` client has it on its screen. */
  readonly question: string | undefined;
  /** The title of the topmost dialog, if one is open. A `tau` client has it on its screen. */
  readonly dialog: string | undefined;
  /** All that the app has sent, such as `Vibrate` and `Notify`. */
  readonly packets: readonly ServerPacket[];
  /** What a server would have reported on `error$`. */
  readonly errors: readonly TauError[];
  /** Why the connection ended, once it has. */
  readonly closed: CloseReason | undefined;

  /** Switches to a page, as a tab, an address or the back gesture does. A detail page takes a key. */
  goTo(page: string, key?: string | number): Promise<void>;
  /** Answers the `confirm` that is waiting. */
  answer(yes: boolean): Promise<void>;
  /** Closes the topmost dialog, as Back or its close button does. */
  dismiss(): Promise<void>;
  /** Gives a reading from a sensor that the app has started, or fails it. */
  sense<Name extends keyof Readings>(name: Name, reading: Readings[Name] | 'denied'): Promise<void>;
  /** Sends any packet, allowed or not. */
  send(packet: ClientPacket): Promise<void>;
  /**
   * Resolves when `check` neither throws nor returns false, so it may be a condition or an
   * assertion. After the time limit it rejects, and says what the screen shows.
   */
  waitFor(check: () => unknown, options?: WaitOptions): Promise<void>;
  /** Leaves, which ends the connection and all its bindings. */
  close(): Promise<void>;
}
