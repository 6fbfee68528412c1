// What many phones share: a long table, a list, a log or a large picture.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { BehaviorSubject, map, ReplaySubject, Subject } from 'rxjs';
import { button, type Element, image, label, list, log, row, serve, table } from '../../lib';
import { HOST, type Panel, type Subjects } from './panel';

interface Stage {
  readonly content: Element;
  /** Makes so many changes. The last one holds the text "END". */
  readonly step?: (count: number) => unknown;
}

const hosts = (count: number): { id: number; name: string; load: number }[] =>
  Array.from({ length: count }, (_, id) => ({ id, name: `host-${id}`, load: (id * 37) % 100 }));

const line = (at: number): string =>
  `\x1b[32m✔\x1b[0m step ${at} of the build \x1b[1;33mtook ${at % 97} ms\x1b[0m\n`;

/** A small JPEG with comments of noise, which compress as little as a photo does. */
function photo(bytes: number): Buffer {
  const file = readFileSync(join(__dirname, '../../spec/fixtures/pictures/baseline.jpg'));
  const comment = (): Buffer[] => [Buffer.of(0xff, 0xfe, 0xc3, 0x52), randomBytes(50_000)];
  const comments = Array.from({ length: bytes / 50_000 }, comment).flat();
  return Buffer.concat([file.subarray(0, 2), ...comments, file.subarray(2)]);
}

const STAGES: Record<Subjects, (size: number) => Stage> = {
  table: (size) => ({
    content: table({
      items: new BehaviorSubject(hosts(size)),
      key: ({ id }) => id,
      columns: [
        { title: 'Host', cell: ({ name }) => name, sort: true },
        { title: 'Load', cell: ({ load }) => load, sort: true, align: 'end' },
        { title: 'State', cell: ({ load }) => (load > 90 ? 'busy' : 'up') },
      ],
    }),
  }),
  list(size) {
    const items = new BehaviorSubject(hosts(size));
    let changes = 0;
    return {
      content: list({ items, key: ({ id }) => id }, (host$) =>
        label(host$.pipe(map(({ name }) => name))),
      ),
      // Fresh copies of all, as from a database.
      step: () =>
        items.next(
          items.value.map((each, at) => ({
            ...each,
            name: at === 1 ? `END ${++changes}` : each.name,
          })),
        ),
    };
  },
  controls: (size) => ({
    content: list({ items: hosts(size), key: ({ id }) => id }, (host$) =>
      row(label(host$.pipe(map(({ name }) => name))), button({ note: 'Stop', onClick() {} })),
    ),
  }),
  log(keep) {
    const lines = new ReplaySubject<Buffer>(1);
    const content = log({ lines, keep });
    for (let at = 0; at < keep; at++) lines.next(Buffer.from(line(at)));
    async function step(count: number): Promise<void> {
      for (let at = 1; at < count; at++) {
        lines.next(Buffer.from(line(at)));
        if (at % 100 === 0) await setImmediate();
      }
      lines.next(Buffer.from('END\n'));
    }
    return { content, step };
  },
  picture(bytes) {
    const [source, file] = [new Subject<Buffer>(), photo(bytes)];
    return { content: image({ source }), step: () => source.next(file) };
  },
};

export async function shared(): Promise<Panel> {
  let stage: Stage = { content: label('') };
  let connections = 0;
  let [stallMs, tickedAt] = [0, 0];
  let ticking: NodeJS.Timeout | undefined;
  // Only a list of 10,000 whole rows needs more than the default limits.
  const limits = process.env.ROOMY ? { layoutElements: 1e6, offlineElements: 1e7 } : {};
  const options = { port: 0, tauPort: 0, host: HOST, pairing: false, quiet: true, limits } as const;
  const server = await serve(options, (connection) => {
    connections++;
    connection.show(stage.content);
    return () => connections--;
  });
  function tick(): void {
    const now = performance.now();
    [stallMs, tickedAt] = [Math.max(stallMs, now - tickedAt), now];
  }
  return {
    port: server.port,
    publish() {},
    connections: () => connections,
    stage: (subject, size) => void (stage = STAGES[subject](size)),
    step: (count) => stage.step?.(count),
    stall(isOn) {
      clearInterval(ticking);
      if (!isOn) return stallMs;
      [stallMs, tickedAt, ticking] = [0, performance.now(), setInterval(tick, 1)];
      return 0;
    },
  };
}
