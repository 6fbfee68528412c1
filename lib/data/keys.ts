// The values that a program, its phones and its polls share, by key.
import { BehaviorSubject, concat, defer, map, Observable, of, skip, Subject } from 'rxjs';
import { type History, history, type HistoryOptions } from '..';
import { isData, isList } from './faults';

interface Entry {
  readonly value: unknown;
  readonly timestamp: number;
  /** Whether it was appended, and not set. */
  readonly isAdded: boolean;
  readonly size: number;
}

/** A history keeps this many entries, or more if an element asks for more. */
const KEEP = 1000;
/** A history's text is bounded too, since one line may be very long. */
const MAX_SIZE = 2 ** 21;
export const MAX_KEYS = 10_000;
/** Makes a log forget its lines. */
const CLEAR = Buffer.from('\x1bc');

function sizeOf(value: unknown): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length;
  return typeof value === 'object' ? JSON.stringify(value).length : 1;
}

function toLines({ value, isAdded }: Entry): unknown[] {
  const lines = (isList(value) ? value : [value])
    .filter((line) => line !== null)
    .map((line) =>
      typeof line === 'string' || line instanceof Uint8Array ? line : JSON.stringify(line),
    );
  return isAdded ? lines : [CLEAR, ...lines];
}

const toTimedPoint = ({ value, timestamp }: Entry): unknown =>
  isData(value) || isList(value) ? value : { value, timestamp };

export class Key {
  /** Whether a client has ever set it. From then on its value is not read as a path. */
  isFromClients = false;
  private entries: Entry[] = [];
  private readonly entry$ = new Subject<Entry>();
  private size = 0;
  /** Zero until something needs the history. */
  private keep = 0;
  private writing: 'set' | 'append' | undefined;

  private recording: History | undefined;

  /** `saving` says where a long history is kept. */
  constructor(
    readonly value$: BehaviorSubject<unknown>,
    private readonly saving?: HistoryOptions,
  ) {
    value$.pipe(skip(1)).subscribe((value) => {
      if (!this.writing) this.isFromClients = true;
      if (this.keep > 0) this.record(value, this.writing === 'append');
    });
  }

  /** For a log: what is appended adds to it, and what is set replaces it. */
  readonly line$: Observable<unknown> = new Observable((subscriber) => {
    const tell = (entry: Entry): void => toLines(entry).forEach((line) => subscriber.next(line));
    const start = this.entries.findLastIndex(({ isAdded }) => !isAdded);
    this.entries.slice(Math.max(0, start)).forEach(tell);
    return this.entry$.subscribe(tell);
  });

  /** For a chart over time: each value is a point, and a list replaces all points. */
  readonly timedPoint$ = this.points(toTimedPoint);
  /** For a chart with another x axis. */
  readonly point$ = this.points(({ value }) => value);

  /** Each value from now on. */
  readonly next$: Observable<unknown> = this.entry$.pipe(map(({ value }) => value));

  set(value: unknown, how: 'set' | 'append' = 'set'): void {
    if (how === 'append') this.keepHistory();
    this.writing = how;
    this.value$.next(value);
    this.writing = undefined;
  }

  keepHistory(length = KEEP): void {
    const isFirst = this.keep === 0;
    this.keep = Math.max(this.keep, length, KEEP);
    if (isFirst && this.value$.value !== undefined) this.record(this.value$.value, false);
  }

  /** The history over a long time, thinned. It is recorded from the first call on. */
  last(ms: Parameters<History['last']>[0]): Observable<unknown> {
    this.keepHistory();
    this.recording ??= history(this.timedPoint$ as Parameters<typeof history>[0], this.saving);
    return this.recording.last(ms);
  }

  private points(toPoint: (entry: Entry) => unknown): Observable<unknown> {
    return defer(() => {
      const start = this.entries.findLastIndex(({ value }) => isList(value));
      const past = this.entries.slice(Math.max(0, start)).flatMap(toPoint);
      return concat(of(past), this.entry$.pipe(map(toPoint)));
    });
  }

  private record(value: unknown, isAdded: boolean): void {
    const entry = { value, timestamp: Date.now(), isAdded, size: sizeOf(value) };
    const { entries } = this;
    entries.push(entry);
    this.size += entry.size;
    while (entries.length > this.keep || (this.size > MAX_SIZE && entries.length > 1))
      this.size -= entries.shift()?.size ?? 0;
    this.entry$.next(entry);
  }
}

export class Keys {
  /** Why some keys have no reading. */
  readonly failures$ = new BehaviorSubject<ReadonlyMap<string, string>>(new Map());
  private readonly byName = new Map<string, Key>();

  /** A key is made when it is first named. */
  get(name: string): Key {
    return (
      this.byName.get(name) ?? this.add(name, new Key(new BehaviorSubject<unknown>(undefined)))
    );
  }

  hasRoomFor(name: string): boolean {
    return this.byName.size < MAX_KEYS || this.byName.has(name);
  }

  /** Says why a key has no reading, or that it has one again. Gives whether that is a change. */
  explain(name: string, why: string | undefined): boolean {
    if (this.failures$.value.get(name) === why) return false;
    const failures = new Map(this.failures$.value);
    if (why === undefined) failures.delete(name);
    else failures.set(name, why);
    this.failures$.next(failures);
    return true;
  }

  /** Keeps a key in a store's subject. What that holds may have come from a client. */
  adopt(name: string, stored$: BehaviorSubject<unknown>, store: HistoryOptions['store']): void {
    this.add(name, new Key(stored$, { store, key: `${name}.history` })).isFromClients = true;
  }

  private add(name: string, key: Key): Key {
    this.byName.set(name, key);
    return key;
  }
}
