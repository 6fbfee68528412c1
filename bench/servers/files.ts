// Takes an upload and gives a download, by rx-tau or by a bare pipe, and tells what that cost.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { button, column, fileInput, serve } from '../../lib';
import { HOST } from './panel';

export interface Usage {
  readonly cpuMs: number;
  /** The most resident memory since the last question. */
  readonly peakBytes: number;
}

const [name, size] = [process.argv[2], Number(process.argv[3])];
const CHUNK_BYTES = 64 * 1024;

/** Each chunk is new, as one from a file is, so that any which is held shows in the memory. */
function source(): Readable {
  let left = size;
  return new Readable({
    read() {
      this.push((left -= CHUNK_BYTES) < 0 ? null : Buffer.alloc(CHUNK_BYTES, 1));
    },
  });
}

const sink = (): Writable => new Writable({ write: (_, __, done) => done() });

async function bare(): Promise<number | undefined> {
  const server = createServer((request, response) => {
    if (request.method === 'GET') void pipeline(source(), response);
    else void pipeline(request, sink()).then(() => response.writeHead(204).end());
  });
  await once(server.listen(0, HOST), 'listening');
  return (server.address() as AddressInfo).port;
}

async function ours(): Promise<number | undefined> {
  const options = { port: 0, tauPort: false, host: HOST, pairing: false, quiet: true } as const;
  const server = await serve(options, (connection) => {
    connection.show(
      column(
        fileInput({ id: 'file', maxBytes: size, onFile: ({ stream }) => pipeline(stream, sink()) }),
        button({ id: 'save', onClick: () => connection.download('file', source()) }),
      ),
    );
  });
  return server.port;
}

// Sampled, since the system's own peak is that of compiling at the start.
let peakBytes = 0;
const sample = (): number => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
setInterval(sample, 20);

process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send?.({ cpuMs: (user + system) / 1000, peakBytes: sample() } satisfies Usage);
  peakBytes = 0;
});
process.on('disconnect', () => process.exit());
void (name === 'http' ? bare() : ours()).then((port) => process.send?.(port));
