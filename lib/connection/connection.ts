import { isRight } from 'fp-ts/Either';
import { defer, Observable, of, type Subject } from 'rxjs';
import { type Layout, toLayout } from '../layout/layout';
import type { Element, Entry, Note, Tone } from '../layout/types';
import { badLayout } from '../layout/widget';
import type { ClientPacket } from '../protocol/client-packets';
import { quote, TauError } from '../protocol/errors';
import { checkServerPacket, type ServerPacket } from '../protocol/server-packets';
import type { Device } from './device';
import { ask, type ConfirmOptions, type Question } from './dialogs';
import { end, show } from './lifecycle';
import type { CloseReason } from './link';
import { type ClientError, eventsOf, type Peer, type ValueUpdate } from './peer';
import type { Reading, Readings } from './readings';
import { sensorOf } from './sensors';
import { createView, type View } from './view';

/** The options of {@link Connection.toast}. */
export interface ToastOptions {
  /** Default `neutral`. */
  readonly tone?: Tone;
  /** How long it shows. Default 4 s. */
  readonly durationMs?: number;
}

/** The options of {@link Connection.sensor}. */
export interface SensorOptions {
  /** The time between readings. With several subscribers, the shortest holds. Default 100. */
  readonly intervalMs?: number;
}

/**
 * One client, as a hot Observable of every packet that it sends.
 *
 * All its streams complete when the connection ends. None errors because of a client or the
 * network, so a bare `subscribe(fn)` is safe.
 */
export class Connection extends Observable<ClientPacket> {
  readonly #peer: Peer;

  /** @internal */
  constructor(peer: Peer) {
    super((subscriber) => eventsOf(peer, 'packet').subscribe(subscriber));
    this.#peer = peer;
  }

  /** What the client says about itself, and what it can do. */
  get device(): Device {
    return this.#peer.device;
  }

  /** Where the client connects from; behind a proxy, the proxy. Undefined for a plain stream. */
  get remoteAddress(): string | undefined {
    return this.#peer.link.remoteAddress;
  }

  /** Packets for the client, written in order. Subscribers also see those that bindings make. */
  get outbound(): Subject<ServerPacket> {
    return this.#peer.outbound;
  }

  /** The id of each button that is clicked. */
  get buttonClick$(): Observable<string> {
    return eventsOf(this.#peer, 'click');
  }

  /** Each value that the client sends and the layout allows. */
  get valueUpdate$(): Observable<ValueUpdate> {
    return eventsOf(this.#peer, 'value');
  }

  /** The id of each page that the client switches to, whichever side caused it. */
  get pageSwitch$(): Observable<string> {
    return eventsOf(this.#peer, 'page');
  }

  /** What the client could not do, such as start a sensor. */
  get clientError$(): Observable<ClientError> {
    return eventsOf(this.#peer, 'clientError');
  }

  /** Whether the client can be reached, starting with the present state. A browser may return. */
  get online$(): Observable<boolean> {
    const peer = this.#peer;
    return new Observable((subscriber) => {
      // Listen first: the subscriber may answer the present state by changing it.
      const changes = peer.reason ? undefined : eventsOf(peer, 'online').subscribe(subscriber);
      subscriber.next(peer.isOnline && !peer.reason);
      return changes ?? subscriber.complete();
    });
  }

  /** Emits why the connection ended, once, also to those who subscribe later. */
  get closed$(): Observable<CloseReason> {
    const peer = this.#peer;
    return defer(() => (peer.reason ? of(peer.reason) : eventsOf(peer, 'closed')));
  }

  /**
   * Shows a layout, or one element as a whole page. It replaces the last one and ends its bindings.
   *
   * @example
   * ```ts
   * const ui = connection.show(column(label({ id: 'status' }), button({ id: 'go', note: 'Go' })));
   * ui.clicks('go').subscribe(() => ui.note('status').next('Going'));
   * ```
   */
  show<E extends Entry, PageId extends string = string>(
    content: Layout<E, PageId> | Element<E>,
  ): View<E, PageId> {
    if (arguments.length > 1)
      throw badLayout(
        'the call of show',
        'there is more than one element; put them in a column or stack',
      );
    return createView(show(this.#peer, toLayout(content))) as unknown as View<E, PageId>;
  }

  /** Sends one packet, past the view. A bad one is reported on `server.error$` and left out. */
  send(packet: ServerPacket): void {
    this.#peer.outbound.next(packet);
  }

  /**
   * Readings from a sensor, which runs while there is a subscriber. If it is unavailable, the
   * stream completes and `clientError$` tells why: `sensor-needs-https`, `sensor-denied` or
   * `sensor-missing`.
   */
  sensor<Name extends keyof Readings | (string & {})>(
    name: Name,
    { intervalMs = 100 }: SensorOptions = {},
  ): Observable<Reading<Name>> {
    if (!(intervalMs >= 1 && intervalMs < 2 ** 31)) {
      throw new TauError('bad-option', `intervalMs must be 1 or more, not ${quote(intervalMs)}.`);
    }
    return sensorOf(this.#peer, name, Math.round(intervalMs)) as Observable<Reading<Name>>;
  }

  /** Shows a short message that goes away by itself. */
  toast(note: Note, { tone = 'neutral', durationMs = 4000 }: ToastOptions = {}): void {
    if (this.device.can.toast) this.send({ type: 'Toast', note: String(note), tone, durationMs });
  }

  /** Asks a question. Resolves with false if the user declines or the connection ends. */
  confirm(
    note: Note,
    { yes = 'OK', no = 'Cancel', tone = 'accent' }: ConfirmOptions = {},
  ): Promise<boolean> {
    return this.#ask({ type: 'Confirm', id: this.#nextId(), note: String(note), yes, no, tone });
  }

  /** Shows a system notification, once the user allows them. Resolves with whether it was shown. */
  notify(title: string, body = ''): Promise<boolean> {
    if (!this.device.can.notify) return Promise.resolve(false);
    return this.#ask({ type: 'Notify', id: this.#nextId(), title, body });
  }

  /** Vibrates for some milliseconds, or in a pattern of vibrations and pauses. */
  vibrate(pattern: number | readonly number[] = 50): void {
    if (this.device.can.vibrate) this.send({ type: 'Vibrate', pattern: [pattern].flat() });
  }

  /** Keeps the screen on while the page shows, or lets it sleep again. */
  keepAwake(on = true): void {
    if (!this.device.can.keepAwake) return;
    this.#peer.keepsAwake = on;
    this.send({ type: 'KeepAwake', on });
  }

  /** Sends what is queued and ends the connection. A browser does not come back by itself. */
  close(): void {
    end(this.#peer, 'closed');
  }

  #nextId(): string {
    return `#question-${++this.#peer.serial}`;
  }

  #ask(packet: Question['packet']): Promise<boolean> {
    const checked = checkServerPacket(packet);
    if (isRight(checked)) return ask(this.#peer, packet);
    this.#peer.host.report(checked.left, 'program');
    return Promise.resolve(false);
  }
}
