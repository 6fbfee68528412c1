// One camera, shown by rx-tau and by hand as MJPEG. Each frame has its number painted on it.
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { encode } from 'jpeg-js';
import { map, Subject } from 'rxjs';
import { button, column, image, label, serve } from '../../lib';
import { CAMERA, HOST, type Panel } from './panel';

const { width, height, frames, bits, bytes } = CAMERA;

/**
 * A gradient with coloured grain, whose file compresses as little as a photo's. Along its top is a
 * black or white bar for each bit of the number.
 */
function frame(number: number): Buffer {
  const data = Buffer.alloc(width * height * 4);
  for (let at = 0, seed = number + 1; at < data.length; at++) {
    const [x, y] = [(at >> 2) % width, (at >> 2) / width];
    seed = (seed * 48271) % 0x7fffffff;
    data[at] = y < 32 ? ((number >> ((x * bits) / width)) & 1) * 255 : (x + y) / 7 + (seed % 37);
  }
  const file = encode({ width, height, data }, 70).data;
  if (Math.abs(file.length / bytes - 1) > 0.05) throw new Error(`A frame has ${file.length} bytes`);
  return file;
}

/** As a careful program would write it: a client whose socket is full skips frames. */
function stream(frame$: Subject<Buffer>, response: ServerResponse): void {
  response.writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary=frame' });
  response.write('--frame\r\n');
  const subscription = frame$.subscribe((file) => {
    if (response.writableNeedDrain) return;
    const head = `Content-Type: image/jpeg\r\nContent-Length: ${file.length}\r\n\r\n`;
    response.write(Buffer.concat([Buffer.from(head), file, Buffer.from('\r\n--frame\r\n')]));
  });
  response.on('close', () => subscription.unsubscribe());
}

export async function camera(): Promise<Panel> {
  const files = Array.from({ length: frames }, (_, number) => frame(number));
  const frame$ = new Subject<Buffer>();
  let published = 0;
  const server = await serve(
    { port: 0, tauPort: 0, host: HOST, pairing: false, quiet: true },
    (connection) => {
      const note = connection.buttonClick$.pipe(map((_, index) => `Clicked ${index + 1}`));
      connection.show(
        column(
          label({ id: 'count', note }),
          button({ id: 'go', note: 'Go' }),
          image({ source: frame$ }),
        ),
      );
    },
  );
  const mjpeg = createServer({ noDelay: true }, ({ url }, response) => {
    if (url === '/camera') return stream(frame$, response);
    response.setHeader('content-type', 'text/html');
    response.end('<meta name="viewport" content="width=360"><img src="camera" width="340">');
  });
  await once(mjpeg.listen(0, HOST), 'listening');
  return {
    port: server.port,
    otherPort: (mjpeg.address() as AddressInfo).port,
    publish(note) {
      frame$.next(files[published++]!);
      if (note.endsWith('!')) published = 0;
    },
  };
}
