// What a server tells its program's author: errors, and with DEBUG=rx-tau each packet.
import type Debug from 'debug';
import type { Subject } from 'rxjs';
import type { Connection } from '../connection/connection';
import type { Context } from '../protocol/context';
import { printable, quote, type TauError } from '../protocol/errors';

let logger: Debug.Debugger | undefined;

/** The package is loaded only if it has work. Its `enable` sets the variable too. */
function enabledDebug(): Debug.Debugger | undefined {
  if (!process.env.DEBUG) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  logger ??= (require('debug') as typeof Debug)('rx-tau');
  return logger.enabled ? logger : undefined;
}

/** A message may hold what a client typed, so it must not be able to command the terminal. */
function forTerminal({ message, code, cause }: TauError): string {
  const { stack } = Object(cause) as { stack?: unknown };
  const calls = (typeof stack === 'string' ? stack : '')
    .split('\n')
    .filter((line) => line.startsWith('    at '));
  return [`rx-tau: ${message} [${code}]`, ...calls].map(printable).join('\n');
}

/** The errors that are the program's own, and not a client's. */
export const ownErrors = new WeakSet<TauError>();

export const reportTo =
  (errors: Subject<TauError>): Context['report'] =>
  (error, blame) => {
    if (blame === 'program') ownErrors.add(error);
    if (errors.observed) errors.next(error);
    else if (blame === 'program') console.error('%s', forTerminal(error));
    else enabledDebug()?.('%s', forTerminal(error));
  };

let traced = 0;

/** Values are left out, since one may be a password. */
export function trace(connection: Connection): void {
  const debug = enabledDebug();
  if (!debug) return;
  const number = ++traced;
  const log =
    (arrow: string) =>
    (packet: { type: string; id?: string }): void =>
      debug('#%d %s %s %s', number, arrow, packet.type, packet.id ? quote(packet.id) : '');
  debug('#%d is a %s client at %s', number, connection.device.kind, connection.remoteAddress);
  connection.subscribe(log('<-'));
  connection.outbound.subscribe(log('->'));
  connection.closed$.subscribe((reason) => debug('#%d closed: %s', number, reason));
}
