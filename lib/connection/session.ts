// The state behind one Connection, and the library's idea in one place:
//
//   in     link → `packet` → the dialect → the scene, which checks it → the program's streams
//   state  the program's BehaviorSubjects → the scene's slots → the dialect
//   out    the dialect, and the program → `outbound`, a Subject → `concatMap` → link
import { BrowserDialect } from '../dialect/browser';
import type { Dialect, DialectOwner } from '../dialect/dialect';
import { TauDialect } from '../dialect/tau';
import type { Layout } from '../layout/types';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import type { TauError } from '../protocol/errors';
import { type Limits, pastLimit } from '../protocol/limits';
import type { ServerPacket } from '../protocol/server-packets';
import type { ValueUpdate } from '../scene/input';
import type { Instance } from '../scene/instance';
import {
  type Asker,
  createView,
  type Position,
  type RequestOptions,
  type View,
} from '../scene/view';
import type { Context } from './context';
import { Events } from './events';
import { Files } from './files';
import { ticketsOf } from './files/tickets';
import type { CloseReason, Link, LinkListener } from './link';
import { Outbound, type OutboundOwner } from './outbound';
import { Questions } from './questions';
import { readPosition, readValue } from './reads';
import { Requests } from './requests';
import { type Recipient, route, type Services } from './route';
import { Sensors } from './sensors';

const DIALECTS = { browser: BrowserDialect, tau: TauDialect };

export class Session implements LinkListener, OutboundOwner, DialectOwner, Asker, Recipient {
  readonly events = new Events();
  readonly outbound: Outbound = new Outbound(this);
  readonly dialect: Dialect;
  private made: Partial<Services> | undefined;
  private state: 'online' | 'offline' | CloseReason = 'online';
  private hasRawLayout = false;
  private keepsAwake = false;
  private teardowns: readonly (() => void)[] | undefined;

  /** Takes over a link whose client has introduced itself. */
  constructor(
    readonly link: Link,
    info: DeviceInfo,
    private readonly context: Context,
    readonly role = 'owner',
  ) {
    this.dialect = new DIALECTS[link.kind](this, info);
    link.listener = this;
  }

  get isOnline(): boolean {
    return this.state === 'online';
  }

  /** Why it ended, once it has. */
  get reason(): CloseReason | undefined {
    return this.state === 'online' || this.state === 'offline' ? undefined : this.state;
  }

  /** The program has sent a layout of its own, so there is nothing to hold the client to. */
  get isRaw(): boolean {
    return this.hasRawLayout;
  }

  get limits(): Limits {
    return this.context.limits;
  }

  // In.

  packet(packet: ClientPacket): void {
    route(this, packet);
    this.events.emit('packet', packet);
  }

  clicked(name: string): void {
    this.events.emit('click', name);
  }

  edited(update: ValueUpdate): void {
    this.events.emit('value', update);
  }

  answered(question: string, yes: boolean): void {
    this.services?.questions?.answer(question, yes);
  }

  fault(error: TauError): void {
    this.report(error, 'client');
  }

  report(error: TauError, blame: 'program' | 'client'): void {
    this.context.report(error, blame);
  }

  // Out.

  show(layout: Layout): View {
    const { scene } = this.dialect;
    const shown = scene.show(layout);
    this.hasRawLayout = scene.layout === undefined;
    this.outbound.count();
    return createView(shown, scene.input, this);
  }

  keepAwake(on: boolean): void {
    this.keepsAwake = on;
    this.outbound.next({ type: 'KeepAwake', on });
  }

  read(input: Instance, options?: RequestOptions): Promise<unknown> {
    if (this.reason || this.dialect.has(input)) return readValue(this.requests, input, options);
    return Promise.resolve(input.prop('value')?.value);
  }

  position(instance: Instance, options?: RequestOptions): Promise<Position> {
    return readPosition(this.requests, instance, options);
  }

  get services(): Readonly<Partial<Services>> | undefined {
    return this.made;
  }

  get files(): Files {
    const { context } = this;
    return this.service(
      'files',
      () =>
        new Files({
          limits: context.limits,
          tickets: ticketsOf(context),
          send: (packet) => this.outbound.post(packet),
          report: (error, blame) => this.report(error, blame),
        }),
    );
  }

  get questions(): Questions {
    return this.service('questions', () => new Questions((question) => this.dialect.ask(question)));
  }

  get sensors(): Sensors {
    return this.service(
      'sensors',
      () =>
        new Sensors({
          find: (name) => this.dialect.findSensor(name),
          send: (packet) => this.outbound.post(packet),
          unavailable: (id, error) => {
            const isHeard = this.events.isObserved('clientError');
            this.events.emit('clientError', Object.assign(error, { id }));
            this.report(error, isHeard ? 'client' : 'program');
          },
        }),
    );
  }

  sending({ type }: ServerPacket): void {
    if (type !== 'LayoutUpdate') return;
    this.hasRawLayout = true;
    this.dialect.scene.clear();
  }

  backlog(bytes: number): void {
    if (bytes <= this.limits.backlogBytes + this.dialect.pictureBytes) return;
    const error = pastLimit(this.limits, 'backlogBytes');
    this.fault(error);
    this.end('limit', error.message);
  }

  // Lifetime.

  offline(): void {
    if (this.state !== 'online') return;
    this.state = 'offline';
    this.events.emit('online', false);
    this.dialect.scene.input.release(() => true);
  }

  resumed(wasReloaded: boolean): void {
    this.dialect.resume(wasReloaded);
    if (wasReloaded && this.keepsAwake) this.outbound.post({ type: 'KeepAwake', on: true });
    this.services?.sensors?.resume();
    this.services?.questions?.resume();
    this.services?.files?.resume(wasReloaded);
    if (this.state !== 'offline') return;
    this.state = 'online';
    this.events.emit('online', true);
  }

  lost(reason: CloseReason, message?: string): void {
    this.end(reason, message);
  }

  /** Runs a function when the connection ends, just before `closed$` emits, or now if it has. */
  onEnd(teardown: () => void): void {
    if (this.reason) teardown();
    else this.teardowns = [teardown].concat(this.teardowns ?? []);
  }

  end(reason: CloseReason, message?: string): void {
    if (this.reason) return;
    const { isOnline, events } = this;
    this.state = reason;
    const last = this.outbound.end();
    this.link.end(reason, reason === 'limit' ? [] : last, message);
    if (isOnline) events.emit('online', false);
    // Before its inputs go, so that an upload fails for the true reason.
    this.services?.files?.end();
    this.dialect.scene.end();
    for (const service of Object.values(this.services ?? {})) service.end();
    for (const teardown of this.teardowns ?? []) teardown();
    this.teardowns = undefined;
    events.emit('closed', reason);
    events.end();
  }

  private get requests(): Requests {
    return this.service('requests', () => new Requests((packet) => this.outbound.post(packet)));
  }

  private service<K extends keyof Services>(name: K, make: () => Services[K]): Services[K] {
    const service: Services[K] = ((this.made ??= {})[name] ??= make());
    if (this.reason) service.end();
    return service;
  }
}
