import type { Connection } from '../../connection/connection';
import type { Identity } from '../../connection/identity';

/** The options of {@link Server.alarm}. */
export interface AlarmOptions {
  /** The page that a tap on the alarm opens: its id or, for a detail page, its id and key. */
  readonly goTo?: string | readonly [page: string, key: string | number];
  /** The roles that see it and may acknowledge it, besides owners. */
  readonly roles?: readonly string[];
}

/** What {@link Server.alarm$} emits. */
export interface AlarmEvent {
  /** What has happened. An alarm may be acknowledged before or after it has cleared. */
  readonly kind: 'raised' | 'acknowledged' | 'cleared';
  /** The alarm's name. */
  readonly name: string;
  /** Its latest text. */
  readonly note: string;
  /** When it happened, in Unix milliseconds. */
  readonly time: number;
  /** Who acknowledged it. */
  readonly identity?: Identity;
  /** The role of who acknowledged it. */
  readonly role?: string;
  /** The connection that acknowledged it. It is not enumerable, so an event can be sent as JSON. */
  readonly connection?: Connection;
}

/** An ntfy topic that needs an access token. */
export interface NtfyOptions {
  /** The topic's address, such as `https://ntfy.sh/a-name-that-nobody-guesses`. */
  readonly url: string | URL;
  /** An access token, which starts with `tk_`. */
  readonly token?: string;
}
