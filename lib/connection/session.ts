// The state behind one Connection, and the library's idea in one place:
//
//   in     the link → the acts that came in time → `packet$` → the router → the scene → the program
//   state  the program's BehaviorSubjects → the scene's slots → the dialect
//   out    the dialect, and the program → `outbound`, a Subject → `concatMap` → the link
import { concatMap, type Subject, type Unsubscribable } from 'rxjs';
import { BrowserDialect } from '../dialect/browser';
import type { Dialect } from '../dialect/dialect';
import { TauDialect } from '../dialect/tau';
import type { Layout } from '../layout/types';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import { guard, type TauError, wrapError } from '../protocol/errors';
import { type Limits, pastLimit } from '../protocol/limits';
import { createView, type View } from '../scene/view';
import { Multicast } from '../streams/multicast';
import { nextTurn } from '../time/turn';
import { Events } from './events';
import { TEST_IDENTITY } from './identity';
import type { CloseReason, Link, LinkEvent } from './link';
import { Outbound, type OutboundEvent } from './outbound';
import { Router } from './route';
import { Services } from './services';

const DIALECTS = { browser: BrowserDialect, tau: TauDialect };

type Teardown = (() => unknown) | Unsubscribable;

/** What the sessions of one server share. */
export interface ServerContext extends Context {
  /** Is given each session that has gone offline or come back. */
  readonly presence$?: Subject<Session>;
  /** Is given each session that ends, just before its `closed$` emits. */
  readonly ended$?: Subject<Session>;
}

export class Session<L extends Link = Link> implements Context {
  /** The client's packets, decoded. Routing is its first subscriber, and the program the rest. */
  readonly packet$ = new Multicast<ClientPacket>();
  readonly outbound: Outbound;
  readonly events = new Events();
  readonly dialect: Dialect;
  readonly services: Services;
  identity = TEST_IDENTITY;
  /** What the program knows it as. */
  connection: object | undefined;
  private state: 'online' | 'offline' | CloseReason = 'online';
  private teardown: Teardown | undefined;

  /** Takes over a link whose client has introduced itself. */
  constructor(
    readonly link: L,
    info: DeviceInfo,
    private readonly server: ServerContext,
    readonly role = 'owner',
  ) {
    this.outbound = new Outbound(link, this);
    this.dialect = new DIALECTS[link.kind](this, this.outbound, info);
    this.services = new Services(this.dialect, this.outbound, this.events, this, server);

    link.event$.listen(this);
    this.packet$.subscribe(new Router(this.services));

    this.outbound.batch$
      .pipe(concatMap((batch) => link.write(batch)))
      .subscribe(() => this.outbound.written());
    this.outbound.event$.listen(this);
  }

  get isOnline(): boolean {
    return this.state === 'online';
  }

  /** Why it ended, once it has. */
  get reason(): CloseReason | undefined {
    return this.state === 'online' || this.state === 'offline' ? undefined : this.state;
  }

  get limits(): Limits {
    return this.server.limits;
  }

  get words(): Context['words'] {
    return this.server.words;
  }

  get expireMs(): number | undefined {
    return this.server.expireMs;
  }

  /** One role's drafts are not another's. */
  get program(): string {
    return `${this.server.program} ${this.role}`;
  }

  report(error: TauError, blame: 'program' | 'client'): void {
    // It is not enumerable, so that an error can still be printed and serialized.
    Object.defineProperty(error, 'connection', { value: this.connection, configurable: true });
    this.server.report(error, blame);
  }

  show(layout: Layout): View {
    const { scene } = this.dialect;
    const shown = scene.show(layout);
    this.dialect.isRaw = scene.layout === undefined;
    this.outbound.count();
    return createView(shown, scene.input, this.services);
  }

  /** Keeps what comes from the link until the next turn of the event loop. */
  holdForOneTurn(): void {
    const held: LinkEvent[] = [];
    this.link.event$.listen({ next: (event) => held.push(event) });
    nextTurn(() => {
      if (!this.reason) this.link.event$.listen(this);
      for (const event of held) if (!this.reason) this.next(event);
    });
  }

  /** Keeps what the app returned until the connection ends. */
  keep(teardown: Teardown): void {
    this.teardown = teardown;
    if (this.reason) this.tearDown();
  }

  /** The app has failed. */
  fail(error: unknown): void {
    this.report(wrapError('app-failed', 'The app failed', error), 'program');
    this.end('error');
  }

  end(reason: CloseReason, message?: string): void {
    if (this.reason) return;
    const { isOnline, events } = this;
    const { scene } = this.dialect;
    this.state = reason;
    const last = this.outbound.end();
    this.link.end(reason, reason === 'limit' || reason === 'revoked' ? [] : last, message);
    if (isOnline) this.tellPresence();
    // Before its inputs go, so that an upload fails for the true reason.
    this.services.made?.files?.end(reason);
    scene.end();
    this.services.end();
    this.tearDown();
    this.server.ended$?.next(this);
    events.emit('closed', reason);
    events.end();
    scene.input.end();
    this.packet$.end();
  }

  /** Takes each event of the link and of the outbound channel. */
  next(event: LinkEvent | OutboundEvent): void {
    switch (event.type) {
      case 'Act':
        return this.services.acts.receive(event, this.packet$);
      case 'timed':
        return void this.services.acts.measure(event.at);
      case 'fault':
        return this.report(event.error, 'client');
      case 'offline':
        return this.goOffline();
      case 'resumed':
        return this.resume(event.wasReloaded);
      case 'lost':
        return this.end(event.reason, event.message);
      case 'backlog':
        return this.limitBacklog(event.bytes);
      case 'rawLayout':
        this.dialect.isRaw = true;
        return this.dialect.scene.clear();
      default:
        this.packet$.emit(event);
    }
  }

  private tearDown(): void {
    const { teardown } = this;
    this.teardown = undefined;
    const run = (): unknown =>
      typeof teardown === 'function' ? teardown() : teardown?.unsubscribe();
    guard(run, (error) => this.fail(error));
  }

  private goOffline(): void {
    if (this.state !== 'online') return;
    this.state = 'offline';
    this.dialect.scene.isPresent$.next(false);
    this.tellPresence();
    this.dialect.scene.input.release(() => true);
  }

  private resume(wasReloaded: boolean): void {
    if (wasReloaded) this.services.made?.acts?.forget();
    if (this.state === 'offline') this.dialect.scene.isPresent$.next(true);
    this.dialect.resume(wasReloaded);
    this.events.emit('resumed', wasReloaded);
    if (this.state !== 'offline') return;
    this.state = 'online';
    this.tellPresence();
  }

  private tellPresence(): void {
    this.server.presence$?.next(this);
    this.events.emit('online', this.isOnline);
  }

  private limitBacklog(bytes: number): void {
    if (bytes <= this.limits.backlogBytes + this.dialect.pictureBytes) return;
    const error = pastLimit(this.limits, 'backlogBytes');
    this.report(error, 'client');
    this.end('limit', error.message);
  }
}
