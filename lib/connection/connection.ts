import type { Readable } from 'node:stream';
import { isRight } from 'fp-ts/Either';
import {
  defer,
  distinctUntilChanged,
  startWith,
  filter,
  firstValueFrom,
  map,
  Observable,
  of,
  type Subject,
  type Subscriber,
} from 'rxjs';
import type { Device } from '../dialect/device';
import type { Question } from '../dialect/dialect';
import type { Reading, Readings } from '../dialect/readings';
import { toLayout } from '../layout/layout';
import type { Child, Element, Entry, Layout, Note, Tone } from '../layout/types';
import { badLayout } from '../layout/widget';
import type { DialogProps } from '../layout/widgets/dialog';
import type { Word } from '../protocol/words';
import { same } from '../protocol/values';
import { say } from '../protocol/language';
import type { ClientPacket } from '../protocol/client-packets';
import { quote, TauError } from '../protocol/errors';
import { checkServerPacket, type ServerPacket } from '../protocol/server-packets';
import type { ValueUpdate } from '../scene/input';
import type { Size } from '../scene/instance';
import type { View } from '../scene/view';
import type { ClientError } from './events';
import { toContent } from './files/content';
import type { Identity } from './identity';
import type { CloseReason } from './link';
import type { Session } from './session';

/** The options of {@link Connection.confirm}. */
export interface ConfirmOptions {
  /** The note of the button that agrees. Default "OK". */
  readonly yes?: string;
  /** The note of the button that declines. Default "Cancel". */
  readonly no?: string;
  /** The colour of the button that agrees. Default `accent`. */
  readonly tone?: Tone;
}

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

/** The options of {@link Connection.download}. */
export interface DownloadOptions {
  /** How many bytes a Readable is expected to give. It only scales the progress bar. */
  readonly size?: number;
}

/**
 * One client, as a hot Observable of every packet that it sends.
 *
 * All its streams complete when the connection ends. None errors because of a client or the
 * network, so a bare `subscribe(fn)` is safe.
 */
export class Connection extends Observable<ClientPacket> {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    super(Connection.#join);
    this.#session = session;
    session.connection = this;
  }

  static #join(this: Observable<ClientPacket>, subscriber: Subscriber<ClientPacket>): void {
    (this as Connection).#session.packet$.subscribe(subscriber);
  }

  /** What the client says about itself, and what it can do. */
  get device(): Device {
    return this.#session.dialect.device;
  }

  /** The role whose key the client proved. It is `owner` for the main key, the code, or no pairing. */
  get role(): string {
    return this.#session.role;
  }

  /** Which device it is. The name follows {@link Server.rename}. */
  get identity(): Identity {
    return this.#session.identity;
  }

  /** Where the client connects from; behind a proxy, the proxy. Undefined for a plain stream. */
  get remoteAddress(): string | undefined {
    return this.#session.link.remoteAddress;
  }

  /** Packets for the client, written in order. Subscribers also see those that bindings make. */
  get outbound(): Subject<ServerPacket> {
    return this.#session.outbound;
  }

  /** The id of each button that is clicked. In a row of a list it reads `LIST/KEY/ID`. */
  get buttonClick$(): Observable<string> {
    return this.#session.dialect.scene.input.click$;
  }

  /** Each value that the client sends and the layout allows. */
  get valueUpdate$(): Observable<ValueUpdate> {
    return this.#session.dialect.scene.input.act$.pipe(
      filter((act) => act.kind === 'edit'),
      map(({ id, value, automatic }) => ({ id, value: value ?? '', automatic })),
    );
  }

  /** The id of each page that the client switches to, whichever side caused it. */
  get pageSwitch$(): Observable<string> {
    return this.#session.events.of('page');
  }

  /** What the client could not do, such as start a sensor. */
  get clientError$(): Observable<ClientError> {
    return this.#session.events.of('clientError');
  }

  /** Whether the client can be reached, starting with the present state. A browser may return. */
  get online$(): Observable<boolean> {
    const session = this.#session;
    return new Observable((subscriber) => {
      // Listen first: the subscriber may answer the present state by changing it.
      const changes = session.reason
        ? undefined
        : session.events.of('online').subscribe(subscriber);
      subscriber.next(session.isOnline);
      return changes ?? subscriber.complete();
    });
  }

  /** The size of the client's screen, starting with the present one. It follows rotation, and not the keyboard. */
  get size$(): Observable<Size> {
    const { dialect, events } = this.#session;
    return defer(() => {
      const { width, height } = dialect.size ?? dialect.device;
      return events.of('size').pipe(startWith({ width, height }), distinctUntilChanged<Size>(same));
    });
  }

  /** Emits why the connection ended, once, also to those who subscribe later. */
  get closed$(): Observable<CloseReason> {
    const session = this.#session;
    return defer(() => (session.reason ? of(session.reason) : session.events.of('closed')));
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
  show<E extends Entry = never, PageId extends string = string>(
    content: Layout<E, PageId> | Element<E> | Observable<Child>,
  ): View<E, PageId> {
    if (arguments.length > 1)
      throw badLayout(
        'the call of show',
        'there is more than one element; put them in a column or stack',
      );
    return this.#session.show(toLayout(content)) as unknown as View<E, PageId>;
  }

  /** Sends one packet, past the view. A bad one is reported on `server.error$` and left out. */
  send(packet: ServerPacket): void {
    this.#session.outbound.next(packet);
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
    return this.#session.services.sensors.readings(name, Math.round(intervalMs)) as Observable<
      Reading<Name>
    >;
  }

  /** Shows a short message that goes away by itself. */
  toast(note: Note, { tone = 'neutral', durationMs = 4000 }: ToastOptions = {}): void {
    if (this.device.can.toast) this.send({ type: 'Toast', note: String(note), tone, durationMs });
  }

  /** Asks a question. Resolves with false if the user declines or the connection ends. */
  confirm(
    note: Note,
    { yes = this.#say('ok'), no = this.#say('cancel'), tone = 'accent' }: ConfirmOptions = {},
  ): Promise<boolean> {
    return this.#session.dialect.scene.input.openers.opened(
      this.#ask({ type: 'Confirm', id: this.#nextId(), note: String(note), yes, no, tone }),
    );
  }

  /**
   * Shows any element over the layout, which stays live beneath. Resolves with what `close` is given,
   * or with undefined if the user dismisses it or the connection ends. Rejects if `render` throws.
   *
   * @example
   * ```ts
   * const name = await connection.dialog<string>({ title: 'Rename' }, (close) =>
   *   form({ value: { name: job.name }, onSubmit: ({ name }) => close(name) }),
   * );
   * ```
   */
  dialog<Result = unknown>(
    props: DialogProps,
    render: (close: (result?: Result) => void) => Child,
  ): Promise<Result | undefined> {
    const { scene } = this.#session.dialect;
    return scene.input.openers.opened(scene.dialog(props, render) as Promise<Result | undefined>);
  }

  /** Shows a system notification, once the user allows them. Resolves with whether it was shown. */
  notify(title: string, body = ''): Promise<boolean> {
    if (!this.device.can.notify) return Promise.resolve(false);
    return this.#ask({ type: 'Notify', id: this.#nextId(), title, body });
  }

  /**
   * Has the client save a file. Resolves with true once all of it has been sent, and with false if
   * it fails, the user cancels, or the client cannot save files, as TAU cannot. A Readable is
   * always used up or destroyed. True does not mean saved: no browser tells a page that.
   *
   * @example
   * ```ts
   * button({ note: 'Save the log', onClick: () => connection.download('kiln.log', createReadStream(path)) });
   * ```
   */
  download(
    name: string,
    content: string | Uint8Array | Readable,
    { size }: DownloadOptions = {},
  ): Promise<boolean> {
    const checked = toContent(name, content, size);
    if (this.#session.dialect.downloads) return this.#session.services.files.download(checked);
    checked.stream.destroy();
    return Promise.resolve(false);
  }

  /** Vibrates for some milliseconds, or in a pattern of vibrations and pauses. */
  vibrate(pattern: number | readonly number[] = 50): void {
    if (this.device.can.vibrate) this.send({ type: 'Vibrate', pattern: [pattern].flat() });
  }

  /** Keeps the screen on while the page shows, or lets it sleep again. */
  keepAwake(on = true): void {
    if (this.device.can.keepAwake) this.#session.services.keepAwake(on);
  }

  /** Sends what is queued and ends the connection. A browser does not come back by itself. */
  close(): void {
    this.#session.end('closed');
  }

  #nextId(): string {
    return this.#session.services.nextQuestionId();
  }

  #say(word: Word): string {
    return say(word, {}, this.#session.dialect.scene.speech);
  }

  #ask(packet: Question): Promise<boolean> {
    const checked = checkServerPacket(packet);
    if (isRight(checked)) return firstValueFrom(this.#session.services.ask(packet));
    this.#session.report(checked.left, 'program');
    return Promise.resolve(false);
  }
}
