// The way between one phone and the program. It delays, holds bytes and delivers them later, and is cut.
import type { Socket } from '../../lib/client/socket';
import { BrowserSocket } from '../../lib/transport/browser-socket';
import type { Machine, Time } from './time';

type Direction = 'up' | 'down';

class ServerEnd extends BrowserSocket {
  buffered = 0;
  isStream = true;
  bytesRead = 0;
  private isClosed = false;

  constructor(
    pool,
    private readonly wire: { send(text: string): void; close(code: number): void },
  ) {
    super('127.0.0.1', pool);
  }

  send(text) {
    if (!this.isClosed) this.wire.send(text);
  }

  sendCompressed() {
    return undefined;
  }

  arrive(text) {
    this.bytesRead += text.length;
    if (!this.isClosed) this.receive(Buffer.from(text));
  }

  finish() {
    this.destroy(1000);
  }

  destroy(code = 1006) {
    if (this.isClosed) return;
    this.isClosed = true;
    this.wire.close(code);
    this.closed('reset', false);
  }
}

const NETWORK: Machine = { offset: 0, blockedUntil: 0 };

export class Way {
  /** In each direction. */
  delayMs = 10;
  /** No socket opens until then. */
  downUntil = 0;
  private readonly heldUntil = { up: 0, down: 0 };
  private readonly cutters = new Set<(isSilent: boolean) => void>();

  constructor(
    private readonly time: Time,
    private readonly program,
  ) {}

  stall(ms: number, directions: Direction[]): void {
    for (const each of directions)
      this.heldUntil[each] = Math.max(this.heldUntil[each], this.time.now + ms);
  }

  /** What is on its way is lost. If `isSilent`, neither end is told. */
  cut(isSilent: boolean): void {
    for (const cut of this.cutters) cut(isSilent);
    this.cutters.clear();
  }

  open(phone: Machine): Socket {
    const { time } = this;
    const { machine: server, pool, accept } = this.program.server;
    let end: ServerEnd | undefined;
    let isCut = false;
    const lane = (direction: Direction, to: Machine) => {
      const queue = [];
      const pump = () => {
        const waitMs = Math.max(queue[0].at, this.heldUntil[direction]) - time.now;
        if (waitMs > 0) return void time.after(waitMs, NETWORK, pump);
        const { deliver } = queue.shift();
        if (!isCut) time.after(0, to, deliver);
        if (queue.length > 0) pump();
      };
      return (deliver) => queue.push({ at: time.now + this.delayMs, deliver }) === 1 && pump();
    };
    const [up, down] = [lane('up', server), lane('down', phone)];
    const socket: Socket = {
      send: (text) => up(() => end.arrive(text)),
      close: () => up(() => end?.destroy()),
    };
    this.cutters.add((isSilent) => {
      isCut = true;
      if (isSilent) return;
      time.after(0, server, () => end?.destroy());
      time.after(0, phone, () => socket.onclose?.({ code: 1006 }));
    });
    if (time.now < this.downUntil) time.after(50, phone, () => socket.onclose?.({ code: 1006 }));
    else
      up(() => {
        end = new ServerEnd(pool, {
          send: (data) => down(() => socket.onmessage?.({ data })),
          close: (code) => down(() => socket.onclose?.({ code })),
        });
        accept(end);
        down(() => socket.onopen?.());
      });
    return socket;
  }
}
