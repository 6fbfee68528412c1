import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { WebSocket } from 'ws';
import { interleave, isPinned, median, ratios, type Row, spread } from '../harness';
import type { Usage } from '../servers/files';
import { HOST } from '../servers/panel';

const MIB = 2 ** 20;
const SIZE = 200 * MIB;
const TARGET = 0.8;

type Direction = 'upload' | 'download';

interface Round {
  readonly rate: number;
  readonly cpuMs: number;
  /** By how much the server's peak has risen since it started. */
  readonly grown: number;
}

const WISHES = {
  upload: { type: 'Upload', id: 'file', transfer: '1', name: 'file', mediaType: '', size: SIZE },
  download: { type: 'ButtonClick', id: 'save' },
};
const DEVICE = { type: 'ClientDeviceInfo', width: 360, height: 640, deviceId: 'load', version: 6 };

async function ticketFor(direction: Direction, socket: WebSocket): Promise<string> {
  await once(socket, 'open');
  const device = { ...DEVICE, sensors: [], features: ['download'] };
  socket.send(JSON.stringify({ type: 'Hello', device }));
  for await (const [data] of on(socket, 'message') as AsyncIterable<[Buffer]>) {
    if (data.includes('LayoutUpdate')) socket.send(JSON.stringify(WISHES[direction]));
    const ticket = /"ticket":"(.*?)"/.exec(String(data))?.[1];
    if (ticket) return ticket;
  }
  throw new Error('No ticket came');
}

async function carry(direction: Direction, port: number, ticket = ''): Promise<void> {
  const isUpload = direction === 'upload';
  const headers = { 'tau-ticket': ticket, ...(isUpload && { 'content-length': SIZE }) };
  const method = isUpload ? 'POST' : 'GET';
  const sent = request({ host: HOST, port, path: '/transfer', method, headers, agent: false });
  const body = isUpload ? Array<Buffer>(SIZE / MIB).fill(Buffer.alloc(MIB)) : [];
  const [[response]] = await Promise.all([
    once(sent, 'response') as Promise<[IncomingMessage]>,
    pipeline(Readable.from(body), sent),
  ]);
  let bytes = 0;
  await finished(response.on('data', (chunk: Buffer) => (bytes += chunk.length)));
  if (isUpload ? response.statusCode !== 204 : bytes !== SIZE)
    throw new Error(`The ${direction} failed, with the status ${response.statusCode}`);
}

/** Starts a server, and gives what measures one round on it. */
async function start(name: string): Promise<{
  measure(direction: Direction): Promise<Round>;
  stop(): void;
}> {
  const script = join(__dirname, '../servers/files.ts');
  const node = [process.execPath, '-r', 'ts-node/register/transpile-only', script, name, `${SIZE}`];
  const [command = '', ...args] = isPinned ? ['taskset', '-c', '0', ...node] : node;
  const child = spawn(command, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  const next = async <T>(): Promise<T> => (await once(child, 'message'))[0] as T;
  const usage = (): Promise<Usage> => (child.send(''), next());
  const port = await next<number>();
  await usage();
  const { peakBytes } = await usage();
  return {
    async measure(direction) {
      const before = await usage();
      const began = performance.now();
      const socket = name === 'http' ? undefined : new WebSocket(`ws://${HOST}:${port}/socket`);
      await carry(direction, port, socket && (await ticketFor(direction, socket)));
      const rate = SIZE / MIB / ((performance.now() - began) / 1000);
      const after = await usage();
      socket?.close();
      return { rate, cpuMs: after.cpuMs - before.cpuMs, grown: after.peakBytes - peakBytes };
    },
    stop: () => void child.kill(),
  };
}

function rowsOf(direction: Direction, [ours = [], bare = []]: Round[][]): Row[] {
  const both = (name: keyof Round): [number[], number[]] => [
    ours.map((round) => round[name]),
    bare.map((round) => round[name]),
  ];
  const figures = (name: keyof Round): string =>
    both(name)
      .map((rounds) => median(rounds).toFixed(0))
      .join(' against ');
  const times = ratios(...both('rate'));
  const [grown = 0, bareGrown = 0] = both('grown').map((rounds) => Math.max(...rounds) / MIB);
  return [
    {
      work: `The rate of a 200 MiB ${direction}, against a bare \`http\` pipe`,
      result: `${spread(times, 'x', 2)}: ${figures('rate')} MiB/s, with ${figures('cpuMs')} ms of the server's CPU`,
      target: `at least ${TARGET}x`,
      isMet: median(times) >= TARGET,
    },
    {
      work: "The rise of the server's peak memory over all those rounds",
      result: `${grown.toFixed(0)} against ${bareGrown.toFixed(0)} MiB`,
    },
  ];
}

export async function files(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const direction of ['upload', 'download'] as const) {
    const servers = await Promise.all(['rx-tau', 'http'].map(start));
    const rounds = interleave(servers, (server) => server.measure(direction));
    rows.push(...rowsOf(direction, await rounds.finally(() => servers.forEach((s) => s.stop()))));
  }
  return rows;
}
