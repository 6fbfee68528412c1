// The devices of one server: which are connected, what they are called, and which are shut out.
import {
  distinctUntilChanged,
  firstValueFrom,
  map,
  type Observable,
  race,
  startWith,
  Subject,
} from 'rxjs';
import type { Context } from '../../protocol/context';
import type { Session } from '../../connection/session';
import { quote, TauError } from '../../protocol/errors';
import { same } from '../../protocol/values';
import { deadline } from '../../time/deadline';
import { GOODBYE_MS } from '../../transport/socket-pool';
import { KeptList } from './kept-list';
import { isDeviceId } from './keys';
import { type Entry, withName } from './list';
import { checkName, cleanName, MAX_NAME_LENGTH } from './names';
import type { ListStorage } from './storage';

/** One item of {@link Server.devices$}. */
export interface PairedDevice {
  /** The same as in `connection.identity`. */
  readonly id: string;
  /** A guess such as "Android, Chrome", until it is renamed. */
  readonly name: string;
  /** The role in which it paired. */
  readonly role: string;
  /** When it last came or went, in milliseconds since 1970. */
  readonly lastSeen: number;
  /** Whether it has a connection that can be reached now. */
  readonly isOnline: boolean;
}

/** How often a process that shares its list says again who is online, and how long that counts. */
const RENEW_MS = 60_000;
const ONLINE_MS = 2.5 * RENEW_MS;

/** A stored name is cleaned again, since people may edit the list. */
const nameOf = ({ name }: Entry): string => cleanName(name.slice(0, MAX_NAME_LENGTH));

const unknownDevice = (id: unknown): TauError =>
  new TauError('unknown-id', `There is no device ${quote(id)}; take an id from devices$.`);

export class Devices {
  readonly list: KeptList;
  readonly devices$: Observable<readonly PairedDevice[]>;
  /** Takes each session that has gone offline or come back. */
  readonly presence$ = new Subject<Session>();
  /** By device, with those that may resume. */
  private readonly sessions = new Map<string, Set<Session>>();
  private readonly renewing: NodeJS.Timeout | undefined;

  constructor(
    private readonly storage: ListStorage,
    report: Context['report'],
  ) {
    this.list = new KeptList(storage, (entry) => this.isOnline(entry), report);
    this.list.changed$.subscribe(() => this.follow());
    this.presence$.subscribe((session) => this.note(session));
    this.devices$ = this.list.changed$.pipe(
      startWith(undefined),
      map(() => this.list.entries.map((entry) => this.describe(entry))),
      distinctUntilChanged((a, b) => same(a, b)),
    );
    if (storage.sharesPresence) this.renewing = setInterval(() => this.renew(), RENEW_MS).unref();
  }

  /** Says whose connection it is. `guess` is the name of a device that has none yet. */
  add(session: Session, id: string, guess: string): void {
    const sessions = this.sessions.get(id) ?? new Set();
    const [other] = sessions;
    const listed = this.list.find(id);
    session.identity = other?.identity ?? { id, name: listed ? nameOf(listed) : guess };
    this.sessions.set(id, sessions.add(session));
    this.note(session);
  }

  remove(session: Session): void {
    const { id } = session.identity;
    const sessions = this.sessions.get(id);
    if (sessions?.delete(session) && sessions.size === 0) this.sessions.delete(id);
  }

  async rename(id: string, given: string): Promise<void> {
    const name = checkName(given);
    const [session] = this.sessions.get(id) ?? [];
    const entry = session ? this.entryFor(session) : this.list.find(id);
    if (!entry || this.list.isRevoked(id)) throw unknownDevice(id);
    await this.list.update((list) => withName(list, entry, name));
  }

  /** It takes the id of a device that has dropped out of the list, too. */
  async revoke(id: string): Promise<void> {
    if (!isDeviceId(id)) throw unknownDevice(id);
    await this.list.revoke(id);
  }

  /** Saves the list, and waits only a short time for a store that does not answer. */
  async close(): Promise<void> {
    clearInterval(this.renewing);
    await firstValueFrom(race(this.list.close(), deadline(GOODBYE_MS)));
  }

  private note(session: Session): void {
    this.list.note(this.entryFor(session));
  }

  private isOnlineHere(id: string): boolean {
    for (const { isOnline } of this.sessions.get(id) ?? []) if (isOnline) return true;
    return false;
  }

  private isOnline({ id, onlineUntil = 0 }: Entry): boolean {
    return this.isOnlineHere(id) || onlineUntil > Date.now();
  }

  private entryFor({ identity, role }: Session): Entry {
    const lastSeen = Date.now();
    const isTold = this.storage.sharesPresence && this.isOnlineHere(identity.id);
    return { ...identity, role, lastSeen, onlineUntil: isTold ? lastSeen + ONLINE_MS : undefined };
  }

  private describe(entry: Entry): PairedDevice {
    const { id, role, lastSeen } = entry;
    return { id, name: nameOf(entry), role, lastSeen, isOnline: this.isOnline(entry) };
  }

  /** Brings the connections in line with the list, whichever process changed it. */
  private follow(): void {
    for (const [id, sessions] of this.sessions) {
      if (this.list.isRevoked(id)) for (const session of sessions) session.end('revoked');
      const entry = this.list.find(id);
      if (!entry) continue;
      for (const session of sessions) {
        if (entry.isRenamed && entry.name !== session.identity.name)
          session.identity = { id, name: nameOf(entry) };
        // It has left another process, which does not know that it is still here.
        if (this.renewing && session.isOnline && !entry.onlineUntil) this.note(session);
      }
    }
  }

  private renew(): void {
    for (const sessions of this.sessions.values())
      for (const session of sessions) if (session.isOnline) this.note(session);
    this.list.changed$.next();
  }
}
