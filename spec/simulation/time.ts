// Virtual time for several machines in one process. Each has its own clock and timers, so that one
// can block, sleep or end while the others go on, which a single fake clock cannot show.
const nextTurn = setImmediate;

export interface Machine {
  /** What its steady clock is ahead of the true time. */
  offset: number;
  /** It runs nothing until then. */
  blockedUntil: number;
  isEnded?: boolean;
  /** Whether its code uses promises and `setImmediate`, which must run before time moves on. */
  readonly isAsync?: boolean;
}

interface Timer {
  at: number;
  everyMs?: number;
  machine: Machine;
  run(): void;
}

export class Time {
  now = 0;
  private current: Machine = { offset: 0, blockedUntil: 0 };
  /** The next to run is the last. */
  private timers: Timer[] = [];

  /** Takes over the timers, the clocks and `Math.random`, and gives what hands them back. */
  install(): () => void {
    const start = (run, ms, args, everyMs?) => {
      const timer = this.after(Math.max(1, ms || 0), this.current, () => run(...args));
      return Object.assign(timer, { everyMs, ref: () => timer, unref: () => timer });
    };
    const clear = (timer) => {
      if (timer?.machine) timer.everyMs = undefined;
      const at = this.timers.lastIndexOf(timer);
      if (at >= 0) this.timers.splice(at, 1);
    };
    let random = 1;
    const fakes = [
      [globalThis, 'setTimeout', (run, ms, ...args) => start(run, ms, args)],
      [globalThis, 'setInterval', (run, ms, ...args) => start(run, ms, args, Math.max(1, ms))],
      [globalThis, 'clearTimeout', clear],
      [globalThis, 'clearInterval', clear],
      [performance, 'now', () => this.now + this.current.offset],
      [Date, 'now', () => this.now],
      [Math, 'random', () => (random = (random * 16807) % 2147483647) / 2147483647],
    ];
    const real = fakes.map(([owner, name]) => owner[name]);
    for (const [owner, name, fake] of fakes) owner[name] = fake;
    return () => fakes.forEach(([owner, name], at) => (owner[name] = real[at]));
  }

  after(ms: number, machine: Machine, run: () => void): Timer {
    return this.add({ at: this.now + ms, machine, run });
  }

  async advance(ms: number): Promise<void> {
    const end = this.now + ms;
    while (this.timers.length > 0 && this.timers.at(-1).at <= end) {
      const timer = this.timers.pop();
      const { machine } = timer;
      this.now = timer.at;
      if (machine.isEnded) continue;
      if (machine.blockedUntil > this.now) {
        this.add(Object.assign(timer, { at: machine.blockedUntil }));
        continue;
      }
      this.current = machine;
      if (timer.everyMs) this.add(Object.assign(timer, { at: this.now + timer.everyMs }));
      timer.run();
      if (!machine.isAsync) continue;
      // A timer that repeats only makes work for a later turn now and then, and waiting is slow.
      if (timer.everyMs && !isTurnDue()) continue;
      do await new Promise((resolve) => nextTurn(resolve));
      while (isTurnDue());
    }
    this.now = end;
  }

  private add(timer: Timer): Timer {
    let at = this.timers.length;
    while (at > 0 && this.timers[at - 1].at <= timer.at) at--;
    this.timers.splice(at, 0, timer);
    return timer;
  }
}

const isTurnDue = () => process.getActiveResourcesInfo().includes('Immediate');
