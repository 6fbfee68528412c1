// The way to one page, which outlasts the sockets that carry it.
import { Observable, type Subscriber, type Subscription } from 'rxjs';
import { say } from '../protocol/language';
import { pastLimit } from '../protocol/limits';
import { type Chunk, type CloseReason, type Link, type LinkEvent, READY } from '../connection/link';
import { newSecret } from '../connection/secret';
import type { ServerPacket } from '../protocol/server-packets';
import type { Bye, Welcome } from '../protocol/session';
import { Unicast } from '../streams/unicast';
import { deadline } from '../time/deadline';
import type { BrowserSocket, SocketEvent } from './browser-socket';
import { Frames, MIN_WINDOW, toFrames } from './frames';
import { encodePicture } from './picture-parts';
import { PictureQueue, textOf, toMessages } from './picture-queue';
import type { SocketPool } from './socket-pool';
import { encodeShared } from './shared-json';

/** The links that wait for their pages to return. */
export interface OfflineLinks {
  readonly resumeMs: number;
  /** Longest away first. */
  readonly links: Set<BrowserLink>;
}

/** What may be in flight, and so kept here, on the fastest way. */
const MAX_WINDOW = 2 * 2 ** 20;

/** At this many bytes a millisecond, 16 Mbit/s, compressing costs more than it saves. */
const FAST = 2000;

/** What a page is told of the program when it is sent away until something changes. */
export type About = Pick<Bye, 'run' | 'noCode'>;

const BYES: Partial<Record<CloseReason, Omit<Bye, 'type'>>> = {
  closed: { next: 'stay', message: say('programClosed') },
  error: { next: 'stay', message: say('programFailed') },
  limit: { next: 'stay', message: say('pastLimit') },
  shutdown: { next: 'retry', message: say('programStopped') },
  revoked: { next: 'pair', reason: 'revoked', message: say('deviceRevoked') },
};

export class BrowserLink implements Link {
  readonly kind = 'browser';
  /** What the page shows to resume. */
  token = newSecret();
  remoteAddress: string | undefined;
  readonly event$ = new Unicast<LinkEvent>();
  private socket: BrowserSocket | undefined;
  private frames = new Frames();
  private queue: PictureQueue | undefined;
  private edit = 0;
  /** Waits to hear that the next batch may be written. */
  private writer: Subscriber<void> | undefined;
  private pause: NodeJS.Timeout | undefined;
  private offline: { reason: CloseReason; wait: Subscription } | undefined;

  constructor(
    private readonly pool: SocketPool,
    private readonly offlineLinks: OfflineLinks,
    private readonly about?: About,
  ) {}

  get isOnline(): boolean {
    return this.socket !== undefined;
  }

  get pictureSent$(): Observable<void> | undefined {
    return this.queue?.canBePassed ? this.queue.done$ : undefined;
  }

  /** Whether a page that has applied this many frames can go on from there. */
  canContinue(frame: number | undefined): frame is number {
    return frame !== undefined && this.frames.has(frame);
  }

  /** Takes a socket, in place of any other. Without a `frame`, the page starts from nothing. */
  attach(
    socket: BrowserSocket,
    credentials: Pick<Welcome, 'key' | 'role' | 'noCode'>,
    frame?: number,
  ): void {
    this.detach();
    this.socket = socket;
    this.remoteAddress = socket.remoteAddress;
    socket.event$.listen(this);
    const continued = frame !== undefined;
    this.frames.forgetPath();
    if (continued) this.frames.acknowledge(frame);
    else this.frames = new Frames();
    if (!continued) this.queue?.drop();
    const { heartbeatMs } = this.pool;
    const welcome: Welcome = {
      type: 'Welcome',
      token: this.token,
      ...credentials,
      continued,
      edit: this.edit,
      heartbeatMs,
      time: socket.time,
    };
    socket.send(JSON.stringify(welcome));
    for (const text of this.frames.unacknowledged) socket.send(text);
    this.releaseWriter();
  }

  encode(packet: ServerPacket): Chunk {
    const picture = packet.type === 'PutImage' ? encodePicture(packet) : undefined;
    return picture ?? encodeShared(packet, this.edit);
  }

  write(batch: Chunk[]): Observable<void> {
    const { socket, frames, pool } = this;
    if (socket && socket.buffered > pool.limits.backlogBytes) {
      // Only a client that acknowledges what it has not read can get here.
      const error = pastLimit(pool.limits, 'backlogBytes');
      this.event$.next({ type: 'fault', error });
      this.broken('limit', true, error.message);
      return READY;
    }
    if (!this.queue && batch.some((chunk) => typeof chunk !== 'string')) {
      this.queue = new PictureQueue(socket, frames, () => this.releaseWriter());
      this.queue.done$.subscribe(() => (this.queue = undefined));
    }
    if (this.queue) batch = this.queue.add(batch);
    const texts = batch.length > 0 ? toFrames(batch) : [];
    const compresses = texts.length > 1 && frames.rate < FAST;
    for (let at = 0; at < texts.length; at++) {
      const text = texts[at]!;
      const bytes = Buffer.byteLength(text);
      const compressedSize = compresses ? socket?.sendCompressed(text) : undefined;
      if (compressedSize === undefined) socket?.send(text, bytes);
      const place = at > 0 ? 'later' : texts.length > 1 ? 'first' : 'only';
      frames.add(text, bytes, compressedSize ?? bytes, place);
    }
    if (socket && frames.isClear && !this.queue) return READY;
    return new Observable((writer) => {
      this.writer = writer;
      this.releaseWriter();
    });
  }

  end(reason: CloseReason, last: Chunk[], message?: string): void {
    this.event$.end();
    const bye = BYES[reason];
    const unsent = this.queue?.drop() ?? [];
    if (bye) for (const each of [...unsent, ...toMessages(last)]) this.socket?.send(textOf(each));
    const about = reason === 'error' || reason === 'revoked' ? this.about : undefined;
    this.detach(bye && { ...bye, ...about, message: message ?? bye.message });
    clearTimeout(this.pause);
    this.frames = new Frames();
  }

  /** Stops waiting for the page to return. */
  giveUp(): void {
    if (this.offline) this.event$.next({ type: 'lost', reason: this.offline.reason });
  }

  broken(reason: CloseReason, isFinal: boolean, message?: string): void {
    const { resumeMs, links } = this.offlineLinks;
    if (isFinal || resumeMs === 0) return this.event$.next({ type: 'lost', reason, message });
    this.detach();
    this.offline = { reason, wait: deadline(resumeMs).subscribe(() => this.giveUp()) };
    links.add(this);
    this.event$.next({ type: 'offline' });
  }

  /** Takes each event of its socket. */
  next(event: SocketEvent): void {
    if (event.type === 'broken') {
      this.broken(event.reason, event.isFinal, event.message);
    } else if (event.type === 'Ack') {
      if (this.frames.acknowledge(event.frame)) this.socket?.refund();
      if (event.at !== undefined) this.event$.next({ type: 'timed', at: event.at });
      this.releaseWriter();
    } else if (event.type !== 'Hello' && event.type !== 'Ping') {
      if ('edit' in event) this.edit = event.edit ?? this.edit;
      this.event$.next(event);
    }
  }

  /** Lets go of the socket, or of the wait for one. */
  private detach(bye?: Omit<Bye, 'type'>): void {
    this.socket?.close(bye);
    this.offline?.wait.unsubscribe();
    this.offlineLinks.links.delete(this);
    this.socket = this.offline = undefined;
  }

  /** Sends more of a picture, and lets the next batch be written now or sets the time to look again. */
  private releaseWriter(): void {
    const { socket, frames } = this;
    if (!socket || !(this.writer ?? this.queue)) return;
    clearTimeout(this.pause);
    const maxWindow = Math.min(MAX_WINDOW, this.pool.limits.backlogBytes / 2);
    const compresses = socket.inflates && socket.isStream && frames.rate < FAST;
    const burstMs = this.queue?.send(socket, compresses, maxWindow) ?? Infinity;
    const { writer, queue } = this;
    if (!writer && !queue) return;
    const waitMs = queue ? burstMs : frames.waitMs(socket.isStream ? maxWindow : MIN_WINDOW);
    const isTimed = waitMs >= 1 && waitMs < Infinity;
    this.pause = isTimed ? setTimeout(() => this.releaseWriter(), waitMs) : undefined;
    if (!writer || !(queue ? queue.takesBatch : waitMs < 1)) return;
    this.writer = undefined;
    writer.next();
    writer.complete();
  }
}
