// A WebSocket whose binary messages are compressed text. Inflating takes time, and order is kept.
import type { Socket } from '../../client/socket';

export const canInflate = 'DecompressionStream' in window;

const inflate = (data: ArrayBuffer): Promise<string> =>
  new Response(new Response(data).body?.pipeThrough(new DecompressionStream('deflate'))).text();

export function openWebSocket(url: string): Socket {
  const ws = new WebSocket(url.replace('http', 'ws'));
  const socket: Socket = {
    // The session hears of a close only after the messages that came before it.
    send: (text) => ws.readyState === ws.OPEN && ws.send(text),
    close: () => ws.close(),
  };
  let turn = Promise.resolve();
  ws.binaryType = 'arraybuffer';
  ws.onopen = () => socket.onopen?.();
  ws.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    const text = typeof data === 'string' ? data : inflate(data);
    turn = turn
      .then(() => text)
      .then((data) => socket.onmessage?.({ data }))
      .catch((error) => {
        // A message is lost, so the rest must not be applied. The session will resume.
        reportError(error);
        socket.onclose?.({});
      });
  };
  ws.onclose = ({ code }) => void turn.then(() => socket.onclose?.({ code }));
  return socket;
}
