#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { quote, TauError } from '../protocol/errors';
import { withPort } from '../server/addresses';
import { serve } from '../server/serve';
import { bridgeTo, type Upstream } from './bridge';
import { describeFlags, exitWith, FLAGS, runUntilStopped, toOptions } from './flags';
import { version } from './version';

const USAGE = `\
Usage: rx-tau connect HOST:PORT [flags]

Shows the TAU program at HOST:PORT in any browser. Each browser gets its own connection to it.

${describeFlags('off')}
  -v, --version      show the version`;

const misuse = (fault: string): TauError =>
  new TauError('bad-option', `${fault} See rx-tau --help.`);

function readUpstream([command, address, ...rest]: string[]): Upstream {
  if (command !== 'connect')
    throw misuse(
      command ? `There is no command ${quote(command)}.` : 'Usage: rx-tau connect HOST:PORT.',
    );
  if (rest.length > 0)
    throw misuse(`connect takes one address, so ${quote(rest[0])} is one too many.`);
  const [, ipv6, name, port] = /^(?:\[([\da-f:.]+)]|([\w.-]+)):(\d+)$/i.exec(address ?? '') ?? [];
  const host = ipv6 ?? name;
  if (host && Number(port) >= 1 && Number(port) <= 65535) return { host, port: Number(port) };
  throw misuse(
    `connect needs the program's address as HOST:PORT, such as localhost:12345${address ? `, not ${quote(address)}` : ''}.`,
  );
}

try {
  const { values, positionals } = parseArgs({
    options: { ...FLAGS, version: { type: 'boolean', short: 'v' } },
    allowPositionals: true,
  });
  if (values.help || values.version) {
    console.log(values.help ? USAGE : version);
  } else {
    const upstream = readUpstream(positionals);
    const options = toOptions(values);
    // The program itself usually has the TAU port.
    const tauPort = options.tauPort ?? false;
    runUntilStopped(
      serve(
        { ...options, tauPort, name: withPort(upstream.host, upstream.port) },
        bridgeTo(upstream),
      ),
    );
  }
} catch (error) {
  exitWith(error);
}
