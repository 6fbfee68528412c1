// A page's side of its link: it pairs, acknowledges, notices silence, and comes back by itself.
import { BehaviorSubject, interval, Subscription, timer } from 'rxjs';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import { reviveJson } from '../protocol/json';
import type { ServerPacket } from '../protocol/server-packets';
import type { Bye, ClientSignal, Frame, ServerSignal, Welcome } from '../protocol/session';
import { ACK_EVERY, MAX_SILENT_BEATS } from '../protocol/timing';

/** As much of a WebSocket as a session needs. */
export interface Socket {
  send(text: string): void;
  close(): void;
  onopen: ((event: never) => void) | null;
  onmessage: ((event: never) => void) | null;
  onclose: ((event: never) => void) | null;
}

export interface Status {
  /** `away` comes back by itself; the states after it wait for the user or for the page. */
  readonly state: 'online' | 'away' | Exclude<Bye['next'], 'retry'>;
  readonly message?: string;
}

export interface SessionOptions {
  open(): Socket;
  /** Asked anew for each socket. The session adds the rest. */
  introduce(): { device: DeviceInfo; key?: string; token?: string; build?: string };
  welcome(welcome: Welcome): void;
  packet(packet: ServerPacket): void;
}

export interface Session {
  readonly status$: BehaviorSubject<Status>;
  /** While the link is down, a packet is dropped: what the user did then must not happen later. */
  readonly send: (packet: ClientPacket) => void;
  /** Opens a new socket now, in place of any other. */
  readonly connect: (code?: string) => void;
  /** For when the link may have died unnoticed, as it does while a phone sleeps. */
  probe(): void;
  /** Closes the socket and stays away until `connect` or `probe`. */
  suspend(): void;
}

const PROBE_MS = 700;
const WELCOME_MS = 4000;
const MAX_RETRY_MS = 2000;
const MESSAGE_TOO_BIG = 1009;

const encoder = new TextEncoder();

/** In bytes, as far as it matters: what is long in characters calls for an acknowledgement anyway. */
const sizeOf = (text: string): number =>
  text.length < ACK_EVERY ? encoder.encode(text).length : text.length;

export function createSession(options: SessionOptions): Session {
  const status$ = new BehaviorSubject<Status>({ state: 'away' });
  let socket: Socket | undefined;
  /** The timers that belong to this socket, or to the wait for the next. */
  let timers = new Subscription();
  /** Drops the socket, unless a message comes first. */
  let deadline: Subscription | undefined;
  let failures = 0;
  let silentBeats = 0;
  let frame: number | undefined;
  let unacknowledged = 0;
  let parts = '';

  const say = (message: ClientPacket | ClientSignal): void => socket?.send(JSON.stringify(message));

  function drop(): void {
    timers.unsubscribe();
    timers = new Subscription();
    deadline?.unsubscribe();
    if (!socket) return;
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    socket = undefined;
  }

  function stop(status: Status): void {
    drop();
    status$.next(status);
  }

  function retry(message = status$.value.message): void {
    stop({ state: 'away', message });
    // Spread out, so that a roomful of phones does not return in the same instant.
    const delay = Math.min(MAX_RETRY_MS, 100 * (2 ** failures++ - 1)) * (0.5 + Math.random() / 2);
    timers.add(timer(delay).subscribe(() => connect()));
  }

  function expectAnswer(withinMs: number): void {
    deadline?.unsubscribe();
    deadline = timer(withinMs).subscribe(() => retry());
  }

  function acknowledge(): void {
    unacknowledged = 0;
    say({ type: 'Ack', frame: frame ?? 0 });
  }

  function welcome(signal: Welcome): void {
    if (!signal.continued) [frame, parts] = [0, ''];
    unacknowledged = 0;
    timers.add(
      interval(signal.heartbeatMs).subscribe(() => {
        failures = 0; // only now, or a server that welcomes and drops would be hammered
        if (++silentBeats > MAX_SILENT_BEATS) retry();
      }),
    );
    failures = Math.min(failures, 1);
    status$.next({ state: 'online' });
    options.welcome(signal);
  }

  function receiveFrame(content: Frame, bytes: number): void {
    frame = (frame ?? 0) + 1;
    let packets: ServerPacket[] = [];
    if (Array.isArray(content)) packets = content;
    else if (!content.last) parts += content.text;
    else [packets, parts] = [JSON.parse(parts + content.text) as ServerPacket[], ''];
    for (const packet of packets) options.packet(reviveJson(packet));
    if ((unacknowledged += bytes) >= ACK_EVERY) acknowledge();
  }

  function receive({ data }: { data: string }): void {
    silentBeats = 0;
    deadline?.unsubscribe();
    const message = JSON.parse(data) as Frame | ServerSignal;
    if (Array.isArray(message) || message.type === 'Part') receiveFrame(message, sizeOf(data));
    else if (message.type === 'Beat') acknowledge();
    else if (message.type === 'Welcome') welcome(message);
    else if (message.next === 'retry') retry(message.message);
    else stop({ state: message.next, message: message.message });
  }

  function connect(code?: string): void {
    drop();
    const { state } = status$.value;
    if (state === 'online' || state === 'stay') status$.next({ state: 'away' });
    // A slow link is given longer each time.
    expectAnswer(WELCOME_MS + Math.min(failures, 6) * 1000);
    socket = options.open();
    socket.onopen = () => say({ type: 'Hello', ...options.introduce(), code, frame });
    socket.onmessage = receive;
    socket.onclose = (event: { code: number }) =>
      event.code === MESSAGE_TOO_BIG
        ? stop({ state: 'stay', message: 'That was too much to send (limits.packetBytes).' })
        : retry();
  }

  return {
    status$,
    connect,
    send: (packet) => (status$.value.state === 'online' ? say(packet) : undefined),
    probe() {
      const { state } = status$.value;
      failures = 0;
      if (state === 'away') return connect();
      if (state !== 'online') return;
      say({ type: 'Ping' });
      expectAnswer(PROBE_MS);
    },
    suspend: () => (status$.value.state === 'online' ? stop({ state: 'away' }) : drop()),
  };
}
