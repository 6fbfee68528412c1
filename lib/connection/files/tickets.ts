// A ticket lets whoever shows it carry the bytes of one file. It is good for nothing else.
import type { Readable, Writable } from 'node:stream';
import type { Observable } from 'rxjs';
import type { Context } from '../../protocol/context';
import { newSecret } from '../secret';

interface Ticketed {
  /** Emits once, when it is over: why it failed, in words for the user, or undefined. */
  readonly ended$: Observable<string | undefined>;
}

export interface Incoming extends Ticketed {
  readonly size: number;
  /** Reads `body` only as fast as the program does. */
  receive(body: Readable): void;
  /** The way for the bytes is gone. `why` ends the sentence "The upload failed: …". */
  cut(why: string): void;
}

export interface Outgoing extends Ticketed {
  readonly name: string;
  /** Its length, if that is certain. */
  readonly length: number | undefined;
  /**
   * Ends `sink` only if all went well. Otherwise the caller must break it off. With `mayRepeat`, the
   * ticket may be used again for a while.
   */
  send(sink: Writable, mayRepeat?: boolean): void;
}

class Book<T> {
  private readonly open = new Map<string, T>();

  issue(transfer: T, ticket = newSecret()): string {
    this.open.set(ticket, transfer);
    return ticket;
  }

  /** Gives what a ticket is for, which uses it up. */
  take(ticket: string): T | undefined {
    const transfer = this.open.get(ticket);
    this.open.delete(ticket);
    return transfer;
  }
}

export interface Tickets {
  readonly uploads: Book<Incoming>;
  readonly downloads: Book<Outgoing>;
}

const byServer = new WeakMap<Context, Tickets>();

/** The tickets of one server, which are no good at any other. */
export function ticketsOf(context: Context): Tickets {
  const tickets = byServer.get(context) ?? { uploads: new Book(), downloads: new Book() };
  byServer.set(context, tickets);
  return tickets;
}
