// What an upload and a download share: each ends once, and does so by itself if it stands still.
import {
  distinctUntilChanged,
  interval,
  map,
  type Observable,
  ReplaySubject,
  share,
  startWith,
  type Subject,
  switchMap,
  takeUntil,
} from 'rxjs';
import { say } from '../../protocol/language';
import type { Word } from '../../protocol/words';
import type { Context } from '../../protocol/context';
import { pastLimit } from '../../protocol/limits';
import type { ServerPacket } from '../../protocol/server-packets';
import { background } from '../../time/background';
import { deadline } from '../../time/deadline';
import type { Tickets } from './tickets';

/** What the transfers of one connection share. */
export interface TransferContext extends Pick<Context, 'limits' | 'report'> {
  readonly tickets: Tickets;
  /** The packets that they send to the client. */
  readonly packet$: Subject<ServerPacket>;
}

/** Progress is sampled, so that a chunk costs no timer. */
const SAMPLE_MS = 250;

export abstract class Transfer {
  /** How far it has come, each time that this has changed. */
  protected readonly progress$: Observable<number>;
  protected bytes = 0;
  protected isEnded = false;
  private readonly ended = new ReplaySubject<string | undefined>(1);

  constructor(
    readonly id: string,
    protected readonly shared: TransferContext,
  ) {
    const { limits } = shared;
    this.progress$ = interval(Math.min(SAMPLE_MS, limits.transferIdleMs / 4), background).pipe(
      map(() => this.bytes),
      distinctUntilChanged(),
      takeUntil(this.ended),
      share(),
    );
    this.progress$
      .pipe(
        startWith(0),
        switchMap(() => deadline(limits.transferIdleMs)),
        takeUntil(this.ended),
      )
      .subscribe(() => this.stalled(pastLimit(limits, 'transferIdleMs').message.slice(0, -1)));
  }

  get ended$(): Observable<string | undefined> {
    return this.ended.asObservable();
  }

  /** Ends it as failed. `why` is a clause in lower case, fit for the user to read. */
  abstract cut(why: string): void;
  /** The link is back. */
  abstract resume(wasReloaded: boolean): void;
  protected abstract stalled(limit: string): void;

  protected end(why?: string): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.tell(why);
    this.ended.next(why && asSentence(why));
    this.ended.complete();
  }

  protected tell(why?: string): void {
    this.shared.packet$.next({
      type: 'TransferEnded',
      transfer: this.id,
      failure: why && asSentence(why),
    });
  }
}

/** One of the library's words as a clause. As a sentence again, it is one that the page can translate. */
export const asClause = (word: Word): string =>
  say(word)
    .replace(/^./, (first) => first.toLowerCase())
    .slice(0, -1);

export const asSentence = (clause: string): string =>
  `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
