// A page's side of its link: it pairs, acknowledges, notices silence, and comes back by itself.
import { BehaviorSubject, Subject, Subscription, timer } from 'rxjs';
import { say } from '../protocol/language';
import type { ClientPacket } from '../protocol/client-packets';
import { reviveJson } from '../protocol/json';
import type { ServerPacket } from '../protocol/server-packets';
import type {
  Act,
  Bye,
  ClientSignal,
  Frame,
  Hello,
  ServerSignal,
  Welcome,
} from '../protocol/session';
import { ACK_EVERY, MAX_SILENT_BEATS, WAITING_MS } from '../protocol/timing';
import { Usual } from '../time/usual';
import type { Dial } from './dial';
import { ANOTHER_BUILD, type Closed, MESSAGE_TOO_BIG, mute, opened, type Socket } from './socket';
import { backOff, watchdog } from './waits';

export interface Status extends Pick<Bye, 'reason' | 'noCode' | 'run'> {
  /** `away` comes back by itself; the states after it wait for the user or for the page. */
  readonly state: 'online' | 'away' | Exclude<Bye['next'], 'retry'>;
  readonly message?: string;
}

export interface SessionOptions {
  /** Opens a WebSocket. */
  readonly open: () => Socket;
  /** Without it, there is no other way to the server. */
  readonly dial?: Dial;
  /** Asked anew for each socket. The session adds the rest. */
  introduce(): Omit<Hello, 'type' | 'code' | 'frame' | 'takeOver'>;
  welcome(welcome: Welcome): void;
  packet(packet: ServerPacket): void;
}

export interface Session {
  readonly status$: BehaviorSubject<Status>;
  /** While the link is down, a packet is dropped: what the user did then must not happen later. */
  readonly send: (packet: ClientPacket | Act) => void;
  /**
   * The server's clock, as this client's own steady clock reckons it. It is behind by the quickest way
   * here, so an act is no older than the server finds it to be. Undefined if the server tells no time.
   */
  serverTime(): number | undefined;
  /** Asks the server for its time. */
  ping(): void;
  /** The round trip of the last Hello. */
  welcomeMs(): number;
  /** Opens a new socket now, in place of any other. */
  readonly connect: (code?: string) => void;
  /** For when the link may have died unnoticed, as it does while a phone sleeps. */
  probe(): void;
  /** Closes the socket and stays away until `connect` or `probe`. */
  suspend(): void;
}

const PROBE_MS = 700;
const WELCOME_MS = 4000;

const encoder = new TextEncoder();

/** In bytes, as far as it matters: what is long in characters calls for an acknowledgement anyway. */
const sizeOf = (text: string): number =>
  text.length < ACK_EVERY ? encoder.encode(text).length : text.length;

export function createSession(options: SessionOptions): Session {
  const status$ = new BehaviorSubject<Status>({ state: 'away' });
  const webSocket$ = opened(options.open);
  /** The time within which the server must be heard next. */
  const due$ = new Subject<number>();
  /** One attempt, with its sockets and timers, or the wait for the next. */
  let attempt = new Subscription();
  let socket: Socket | undefined;
  let welcomed: Welcome | undefined;
  let wasAnswered = true;
  let failures = 0;
  let frame: number | undefined;
  let unacknowledged = 0;
  let parts = '';
  /** What this client's clock is ahead of the server's. */
  let ahead: Usual | undefined;
  let [helloAt, welcomeAt, pingedAt] = [0, 0, -Infinity];

  const isOnline = (): boolean => status$.value.state === 'online';
  const write = (message: ClientPacket | ClientSignal | Act): void =>
    socket?.send(JSON.stringify(message));

  const serverTime = (): number | undefined =>
    ahead && Math.max(0, Math.floor(performance.now() - ahead.ms));

  function setClock(time: number | undefined): void {
    if (time !== undefined) (ahead ??= new Usual(Infinity)).add(performance.now() - time);
  }

  function ping(): void {
    if (performance.now() - pingedAt < WAITING_MS) return;
    pingedAt = performance.now();
    write({ type: 'Ping' });
  }

  function drop(): void {
    attempt.unsubscribe();
    attempt = new Subscription();
    socket = welcomed = undefined;
  }

  function stop(status: Status): void {
    drop();
    status$.next(status);
  }

  function retry(message = status$.value.message): void {
    stop({ state: 'away', message });
    attempt.add(backOff(failures++).subscribe(() => connect()));
  }

  function closed({ code, reason }: Closed): void {
    if (code === ANOTHER_BUILD) stop({ state: 'reload' });
    else if (code !== MESSAGE_TOO_BIG) retry(reason || undefined);
    else stop({ state: 'stay', message: say('tooMuchToSend') });
  }

  function acknowledge(): void {
    unacknowledged = 0;
    write({ type: 'Ack', frame: frame ?? 0, at: serverTime() });
  }

  function welcome(signal: Welcome): void {
    if (!signal.continued) [frame, parts, ahead] = [0, '', undefined];
    setClock(signal.time);
    welcomeAt = performance.now();
    // A Welcome that was held up gives a time that is too early.
    if (ahead && welcomeAt - helloAt > WAITING_MS) ping();
    // The server starts to note its own blocks when it first hears a time.
    if (ahead && !signal.continued) acknowledge();
    unacknowledged = 0;
    if (welcomed) return; // another socket has taken over, and nothing else has changed
    welcomed = signal;
    // Not at once, or a server that welcomes and drops would be hammered.
    attempt.add(timer(signal.heartbeatMs).subscribe(() => (failures = 0)));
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
    wasAnswered = true;
    const message = JSON.parse(data) as Frame | ServerSignal;
    if (Array.isArray(message) || message.type === 'Part') receiveFrame(message, sizeOf(data));
    else if (message.type === 'Beat') {
      setClock(message.time);
      acknowledge();
    } else if (message.type === 'Welcome') welcome(message);
    else if (message.next === 'retry') retry(message.message);
    else stop({ ...message, state: message.next });
    if (welcomed) due$.next(welcomed.heartbeatMs * (MAX_SILENT_BEATS + 0.5));
  }

  function connect(code?: string): void {
    drop();
    if (isOnline() || status$.value.state === 'stay') status$.next({ state: 'away' });
    // A slow link is given longer each time.
    const welcomeMs = WELCOME_MS + Math.min(failures, 6) * 1000;
    function use(next: Socket): void {
      mute(socket);
      socket = next;
      next.onmessage = receive;
      next.onclose = closed;
      due$.next(welcomeMs);
      helloAt = performance.now();
      const own = welcomed ? { token: welcomed.token, takeOver: true } : { code };
      write({ type: 'Hello', ...options.introduce(), ...own, frame });
    }
    attempt.add(watchdog(due$).subscribe(() => retry()));
    due$.next(welcomeMs);
    const socket$ = options.dial?.(webSocket$, wasAnswered) ?? webSocket$;
    wasAnswered = false;
    attempt.add(socket$.subscribe({ next: use, error: closed }));
  }

  return {
    status$,
    connect,
    serverTime,
    ping,
    welcomeMs: () => welcomeAt - helloAt,
    send: (packet) => (isOnline() ? write(packet) : undefined),
    probe() {
      failures = 0;
      if (status$.value.state === 'away') return connect();
      if (!isOnline()) return;
      write({ type: 'Ping' });
      due$.next(PROBE_MS);
    },
    suspend: () => (isOnline() ? stop({ state: 'away' }) : drop()),
  };
}
