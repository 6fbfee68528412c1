// The flags that the command and the demos share, and how such a program starts and stops.
import { printable, quote, TauError } from '../protocol/errors';
import type { ServeOptions } from '../server/options';
import type { Server } from '../server/serve';

export const FLAGS = {
  port: { type: 'string' },
  'tau-port': { type: 'string' },
  host: { type: 'string' },
  url: { type: 'string' },
  'no-pairing': { type: 'boolean' },
  tls: { type: 'boolean' },
  'allow-host': { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
} as const;

export const describeFlags = (tauPort: string): string => `\
  --port N           the port for browsers; 0 takes a free one (default 12346)
  --tau-port N       the port for the TAU app, or "off" (default ${tauPort})
  --host ADDRESS     listen on this address only (default: every interface)
  --url ADDRESS      the public address, if browsers come through a proxy
  --no-pairing       let in whoever can reach the address
  --tls              use HTTPS with a self-signed certificate, which sensors need
  --allow-host NAME  a further name by which browsers reach this machine
  -h, --help         show this`;

interface Values {
  readonly port?: string;
  readonly 'tau-port'?: string;
  readonly host?: string;
  readonly url?: string;
  readonly 'no-pairing'?: boolean;
  readonly tls?: boolean;
  readonly 'allow-host'?: string[];
}

export const misuse = (fault: string): TauError =>
  new TauError('bad-option', `${fault} See rx-tau --help.`);

function readPort(flag: string, text: string | undefined): number | false | undefined {
  if (text === undefined) return undefined;
  if (text === 'off') return false;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new TauError(
    'bad-option',
    `${flag} must be a port from 0 to 65535, or "off", not ${quote(text)}.`,
  );
}

export const toOptions = (values: Values): ServeOptions => ({
  port: readPort('--port', values.port),
  tauPort: readPort('--tau-port', values['tau-port']),
  host: values.host,
  url: values.url,
  pairing: !values['no-pairing'],
  tls: values.tls,
  allowedHosts: values['allow-host'],
});

const FLAG_OF: Record<string, string> = {
  port: '--port',
  tauPort: '--tau-port',
  host: '--host',
  url: '--url',
  allowedHosts: '--allow-host',
};

/** Says why the program cannot start, in terms of flags. */
export function exitWith(error: unknown): never {
  const isExpected = error instanceof Error && 'code' in error;
  if (!isExpected) throw error;
  const message = error.message.replace(
    /the options? (port|tauPort|host|url|allowedHosts)\b/gi,
    (_, name: string) => FLAG_OF[name] ?? name,
  );
  console.error('%s', printable(message));
  process.exit(1);
}

/** Closes the server at Ctrl-C, and then whatever else `afterwards` closes. A second one kills. */
export function runUntilStopped(starting: Promise<Server>, afterwards?: () => unknown): void {
  function stop(): void {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    starting
      .then((server) => server.close())
      .then(afterwards)
      .catch(exitWith);
  }
  process.on('SIGINT', stop).on('SIGTERM', stop);
  starting.catch(exitWith);
}
