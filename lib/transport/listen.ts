// Opens the ports, and closes them so that no handle is left.
import { once } from 'node:events';
import * as net from 'node:net';
import { quote, TauError, wrapError } from '../protocol/errors';

export interface Port {
  readonly number: number;
  /** Takes no more connections. Those that are open are cut once `settled` has resolved. */
  close(settled: Promise<void>): Promise<void>;
}

export interface PortOptions {
  /** The name of the option that chose the port. */
  readonly option: string;
  readonly port: number;
  readonly host: string | undefined;
  /** Whether the port and its sockets keep the process running. Default true. */
  readonly keepAlive?: boolean;
  readonly onError: (error: TauError) => void;
}

/** Half open, so that a client which has said all it has to say still gets its answer. */
export const createTauServer = (onSocket: (socket: net.Socket) => void): net.Server =>
  net.createServer({ allowHalfOpen: true, noDelay: true }, onSocket);

function explain(cause: NodeJS.ErrnoException, { option, port, host }: PortOptions): TauError {
  if (cause.code === 'EADDRINUSE') {
    const remedy = `Stop what is using it, or set the option ${option} to another port, or to 0 for any free one`;
    return new TauError('port-in-use', `Port ${port} is in use. ${remedy}.`, { cause });
  }
  const place = `port ${port}${host === undefined ? '' : ` of ${quote(host)}`}`;
  return wrapError(
    'listen-failed',
    `Cannot listen on ${place}; check the options ${option} and host`,
    cause,
  );
}

export async function listen(server: net.Server, options: PortOptions): Promise<Port> {
  const sockets = new Set<net.Socket>();
  function forget(this: net.Socket): void {
    sockets.delete(this);
  }
  server.on('connection', (socket) => {
    if (!sockets.has(socket)) sockets.add(socket.on('close', forget));
  });
  if (options.keepAlive === false) server.unref().on('connection', (socket) => socket.unref());
  try {
    await once(
      server.listen({ port: options.port, host: options.host, backlog: 4096 }),
      'listening',
    );
  } catch (error) {
    throw explain(error as Error, options);
  }
  server.on('error', (error) => options.onError(explain(error, options)));
  return {
    number: (server.address() as net.AddressInfo).port,
    async close(settled) {
      const closed = new Promise((resolve) => server.close(resolve));
      await settled;
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
