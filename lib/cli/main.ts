#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { printable, quote } from '../protocol/errors';
import { withPort } from '../server/addresses';
import { serve } from '../server/serve';
import { bridgeTo, type Upstream } from './bridge';
import { describeFlags, exitWith, FLAGS, misuse, runUntilStopped, toOptions } from './flags';
import { check, run } from './run/run';
import { echo } from './run/terminal';
import { version } from './version';

const USAGE = `\
Usage: rx-tau run [FILE] [flags] -- PROGRAM [ARGUMENT...]
       rx-tau run [FILE] [flags] -
       rx-tau run FILE [flags]
       rx-tau check FILE...
       rx-tau connect HOST:PORT [flags]

run      Serves a panel. PROGRAM describes it in lines of JSON, and reads what users do. With -,
         the lines come on stdin and the events go to stdout. FILE describes it in YAML or JSON.
check    Names each fault in a panel's file, and runs nothing.
connect  Shows the TAU program at HOST:PORT in any browser. Each gets its own connection to it.

${describeFlags('12345; off for connect')}
  -v, --version      show the version

For run:
  --name NAME        the panel's title, under which its pairing key is kept
  --role NAME        a role besides the owner, with an address of its own
  --ntfy URL         an ntfy topic for alarms; its token goes in NTFY_TOKEN
  --keep KEY         a key whose value outlasts a restart
  --store PLACE      a file or a redis:// address for those (default NAME.state.json)
  --cert FILE        use HTTPS with this certificate, and the key in --cert-key FILE`;

function readUpstream([command, address, ...rest]: string[]): Upstream {
  if (command !== 'connect')
    throw misuse(
      command === 'run' || command === 'check'
        ? `Put the flags after ${command}.`
        : command
          ? `There is no command ${quote(command)}.`
          : 'Give a command: run, check or connect.',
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

function connect(): void {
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
}

async function checkAll(args: string[]): Promise<number> {
  const { positionals: files } = parseArgs({ args, allowPositionals: true });
  if (files.length === 0) throw misuse('check needs a file.');
  let code = 0;
  for (const file of files) {
    if (await check(file)) console.log('%s', printable(`${file}: no faults`));
    else code = 1;
  }
  return code;
}

/** The longest wait for a reader of stdout or stderr, at the end. */
const FLUSH_MS = 1000;

async function main([command, ...args]: string[]): Promise<void> {
  if (command !== 'run' && command !== 'check') return connect();
  const flags = args.slice(0, args.includes('--') ? args.indexOf('--') : undefined);
  if (flags.includes('--help') || flags.includes('-h')) return console.log(USAGE);
  process.exitCode = await (command === 'run' ? run(args) : checkAll(args));
  // What a command has left running must not keep this process.
  setTimeout(() => process.exit(), FLUSH_MS);
  await Promise.all([echo(process.stdout, ''), echo(process.stderr, '')]);
  process.exit();
}

main(process.argv.slice(2)).catch(exitWith);
