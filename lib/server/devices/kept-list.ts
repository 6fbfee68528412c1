// One process's copy of the list of devices. It answers at once, and writes in the background.
import { Subject, Subscription } from 'rxjs';
import type { Context } from '../../protocol/context';
import { messageOf, printable, TauError, wrapError } from '../../protocol/errors';
import { type DeviceList, EMPTY, type Entry, seenAgain, withChanges } from './list';
import type { ListStorage } from './storage';

/** Devices that come and go within this time share one write. */
const GATHER_MS = 250;

export class KeptList {
  /** Emits when `entries` or `isRevoked` may answer differently. */
  readonly changed$ = new Subject<void>();
  /** Until the list has been read, nobody can tell who is revoked. */
  isRead = false;
  private stored = EMPTY;
  private byId = new Map<string, Entry>();
  /** What is not stored yet. */
  private seen = new Map<string, Entry>();
  /** It only grows, so a list that is lost or put back lets nobody in while this process runs. */
  private readonly revoked = new Set<string>();
  private readonly watch = new Subscription();
  private gathering: NodeJS.Timeout | undefined;
  private saving: Promise<void> | undefined;
  private reading: Promise<void> | undefined;
  private lastFault: string | undefined;

  constructor(
    private readonly storage: ListStorage,
    private readonly isOnline: (entry: Entry) => boolean,
    private readonly report: Context['report'],
  ) {
    this.watch.add(storage.changed$.subscribe(() => void this.read()));
  }

  get entries(): readonly Entry[] {
    return this.merged(this.stored).devices;
  }

  find(id: string): Entry | undefined {
    const [stored, seen] = [this.byId.get(id), this.seen.get(id)];
    return seen ? seenAgain(stored, seen) : stored;
  }

  isRevoked(id: string): boolean {
    return this.revoked.has(id);
  }

  /** Never rejects. */
  async read(): Promise<void> {
    try {
      this.take(await this.storage.read());
    } catch (cause) {
      const effect = this.isRead
        ? 'The last one that was read stays in force'
        : 'Until it can, browsers that paired before need the printed address again';
      const message = `The list of devices cannot be read from ${this.storage.name}: ${printable(messageOf(cause))}. ${effect}. Correct it, or delete it and forget who was revoked.`;
      this.tell(new TauError('store-unreadable', message, { cause }));
    }
  }

  /** For each client that is kept out by an unread list. Many may ask at once. */
  readAgain(): void {
    this.reading ??= this.read().finally(() => (this.reading = undefined));
  }

  /** Notes that a device has come or gone. */
  note(entry: Entry): void {
    if (this.watch.closed) return;
    this.seen.set(entry.id, entry);
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      this.changed$.next();
      this.saveSeen();
    }, GATHER_MS).unref();
  }

  /** It holds in this process from now on, even if it cannot be stored. */
  async revoke(id: string): Promise<void> {
    this.revoked.add(id);
    this.changed$.next();
    await this.update((list) => list);
  }

  /** Stores a change, along with all that is not stored yet. Rejects with `not-saved`. */
  async update(change: (list: DeviceList) => DeviceList): Promise<DeviceList> {
    const written = new Map(this.seen);
    let list: DeviceList;
    try {
      list = await this.storage.update((found) => this.merged(change(found)));
    } catch (error) {
      const kept = this.entries.flatMap(({ id }) => this.seen.get(id) ?? []);
      this.seen = new Map(kept.map((entry) => [entry.id, entry]));
      const context = `The list of devices cannot be written to ${this.storage.name}`;
      throw wrapError('not-saved', context, error);
    }
    for (const [id, entry] of written) if (this.seen.get(id) === entry) this.seen.delete(id);
    this.lastFault = undefined;
    this.take(list);
    return list;
  }

  /** Makes a last try at what is not stored yet. */
  async close(): Promise<void> {
    this.watch.unsubscribe();
    clearTimeout(this.gathering);
    this.changed$.next();
    this.changed$.complete();
    await this.saving;
    // A program may close its store first, and then only the times of the last visits are lost.
    if (this.hasUnsaved) await this.update((list) => list).catch(() => undefined);
  }

  private get hasUnsaved(): boolean {
    return this.seen.size > 0 || this.revoked.size > this.stored.revoked.length;
  }

  private merged(list: DeviceList): DeviceList {
    const { seen, revoked, isOnline } = this;
    return withChanges(list, { seen, revoked, isOnline }, Date.now());
  }

  private take(list: DeviceList): void {
    this.isRead = true;
    this.stored = list;
    this.byId = new Map(list.devices.map((entry) => [entry.id, entry]));
    for (const id of list.revoked) this.revoked.add(id);
    this.changed$.next();
  }

  /** One write at a time. After a failure, the next device that comes or goes tries again. */
  private saveSeen(): void {
    if (!this.hasUnsaved || this.watch.closed) return;
    this.saving ??= this.update((list) => list).then(
      () => {
        this.saving = undefined;
        if (!this.gathering) this.saveSeen();
      },
      (error: TauError) => {
        this.saving = undefined;
        if (this.isRead) this.tell(error);
      },
    );
  }

  /** A fault is told once while it lasts. */
  private tell(error: TauError): void {
    if (error.code !== this.lastFault && !this.watch.closed) this.report(error, 'program');
    this.lastFault = error.code;
  }
}
