// The same job by hand, with no checks, heartbeats or resuming unless the library brings them.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { Server as SocketIo } from 'socket.io';
import { WebSocketServer } from 'ws';
import { HOST, labelIds, type Panel } from './panel';

async function listen(server: Server): Promise<number> {
  await once(server.listen({ port: 0, host: HOST, backlog: 4096 }), 'listening');
  return (server.address() as AddressInfo).port;
}

export async function bareNet(labels: number): Promise<Panel> {
  const [ids, sockets] = [labelIds(labels), new Set<Socket>()];
  const setNote = (id: string, note: string): string => `SetNote\n${id}\n${note}\nCommandEnd\n`;
  const server = createServer({ noDelay: true }, (socket) => {
    let rest = '';
    let clicks = 0;
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    socket.setEncoding('utf8').on('data', (text: string) => {
      const packets = (rest + text).split('\0');
      rest = packets.pop() ?? '';
      for (const packet of packets) {
        const [type, id] = packet.split(';');
        if (type === 'ClientDeviceInfo') socket.write('LayoutUpdate\n\n{}\nCommandEnd\n');
        if (type === 'ButtonClick' && id === 'go')
          socket.write(setNote('count', `Clicked ${++clicks}`));
      }
    });
  });
  return {
    tauPort: await listen(server),
    publish(note) {
      const text = ids.map((id) => setNote(id, note)).join('');
      for (const socket of sockets) socket.write(text);
    },
    connections: () => sockets.size,
  };
}

export async function bareWs(labels: number): Promise<Panel> {
  const [ids, server] = [labelIds(labels), createHttpServer()];
  const sockets = new WebSocketServer({ server }).on('connection', (ws) => {
    let clicks = 0;
    ws.on('error', () => ws.terminate()).on('message', (data: Buffer) => {
      const { type, id } = JSON.parse(data.toString()) as { type: string; id: string };
      if (type !== 'ButtonClick' || id !== 'go') return;
      ws.send(JSON.stringify({ type: 'SetNote', id: 'count', note: `Clicked ${++clicks}` }));
    });
    ws.send('{"type":"LayoutUpdate"}');
  });
  return {
    port: await listen(server),
    publish(note) {
      const text = JSON.stringify(ids.map((id) => ({ type: 'SetNote', id, note })));
      for (const ws of sockets.clients) ws.send(text);
    },
    connections: () => sockets.clients.size,
  };
}

export async function socketIo(
  style: 'each' | 'batched' | 'volatile',
  labels: number,
): Promise<Panel> {
  const [ids, server] = [labelIds(labels), createHttpServer()];
  const io = new SocketIo(server, { transports: ['websocket'], serveClient: false });
  io.on('connection', (socket) => {
    let clicks = 0;
    socket.on('click', (id) => id === 'go' && socket.emit('note', 'count', `Clicked ${++clicks}`));
    socket.emit('LayoutUpdate');
  });
  return {
    port: await listen(server),
    publish(note) {
      if (style === 'batched')
        io.emit(
          'notes',
          ids.map((id) => [id, note]),
        );
      else for (const id of ids) (style === 'volatile' ? io.volatile : io).emit('note', id, note);
    },
    connections: () => io.engine.clientsCount,
  };
}
