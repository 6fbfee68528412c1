// A server under measurement. The harness starts it and calls its commands over IPC.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { camera } from './camera';
import { jobs } from './jobs';
import { ours } from './ours';
import type { Change, ChangeKind, Panel, Subjects } from './panel';
import { bareNet, bareWs, socketIo } from './peers';
import { shared } from './shared';

const SERVERS = {
  'rx-tau over TAU': ours,
  'rx-tau over WebSocket': ours,
  'rx-tau, through map': (labels) => ours(labels, {}, 'mapped'),
  'rx-tau, impatient': (labels) => ours(labels, { heartbeatMs: 1000, resumeMs: 5000 }),
  'rx-tau, jobs in a list': () => jobs('list'),
  'rx-tau, jobs by show': () => jobs('show'),
  'rx-tau, shared': shared,
  camera,
  'bare net': bareNet,
  'bare ws': bareWs,
  'Socket.IO': (labels) => socketIo('each', labels),
  'Socket.IO, batched': (labels) => socketIo('batched', labels),
  'Socket.IO, volatile': (labels) => socketIo('volatile', labels),
} satisfies Record<string, (labels: number) => Promise<Panel>>;

export type ServerName = keyof typeof SERVERS;

export interface Memory {
  readonly heap: number;
  readonly rss: number;
  readonly handles: number;
}

export interface Commands {
  cpuMicroseconds(): number;
  memory(): Promise<Memory>;
  connections(): number;
  /** Publishes `count` times, and says when it began. Each note is the time; the last ends in "!". */
  tick(count: number, perSecond: number): Promise<number>;
  show(elements: number): void;
  fill(rows: number): Change;
  change(kind: ChangeKind): Change;
  stage(subject: Subjects, size: number): void;
  step(count: number): unknown;
  stall(isOn: boolean): number;
}

const commandsFor = (panel: Panel): Commands => ({
  cpuMicroseconds() {
    const { user, system } = process.cpuUsage();
    return user + system;
  },
  async memory() {
    for (let pass = 0; pass < 4; pass++) await setTimeout(50, gc?.());
    const { heapUsed, external, rss } = process.memoryUsage();
    return { heap: heapUsed + external, rss, handles: process.getActiveResourcesInfo().length };
  },
  connections: () => panel.connections!(),
  async tick(count, perSecond) {
    const [start, began] = [performance.now(), Date.now()];
    for (let at = 1; at <= count; at++) {
      const wait = (): number => start + (at * 1000) / perSecond - performance.now();
      // Each has a turn of the event loop to itself, which is the hardest case for merging.
      do await (wait() > 1 ? setTimeout(Math.ceil(wait())) : setImmediate());
      while (wait() > 0);
      panel.publish(`${Date.now()}${at === count ? '!' : ''}`);
    }
    return began;
  },
  show: (elements) => panel.show?.(elements),
  fill: (rows) => panel.fill!(rows),
  change: (kind) => panel.change!(kind),
  stage: (subject, size) => panel.stage!(subject, size),
  step: (count) => panel.step!(count),
  stall: (isOn) => panel.stall!(isOn),
});

const [name, labels] = process.argv.slice(2);
void SERVERS[name as ServerName](Number(labels)).then((panel) => {
  const commands = commandsFor(panel) as unknown as Record<string, (...args: unknown[]) => unknown>;
  process.on('message', ([id, command, ...args]: [number, string, ...unknown[]]) => {
    void Promise.resolve(commands[command]?.(...args)).then((result) =>
      process.send?.([id, result]),
    );
  });
  process.on('disconnect', () => process.exit());
  process.send?.([0, { port: panel.port, tauPort: panel.tauPort, otherPort: panel.otherPort }]);
});
