// Runs `rx-tau run` as a process, and its panels in memory.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { label } from '../../lib';
import { Commands } from '../../lib/cli/run/commands';
import { LiveFile } from '../../lib/cli/run/live-file';
import { loadFile } from '../../lib/cli/run/panel-file';
import { formatFault } from '../../lib/data/faults';
import { obey } from '../../lib/data/lines';
import { Panel } from '../../lib/data/panel';
import { browserClient } from './clients';
import { cleanUp, tempFolder } from './hooks';
import { phoneFor } from './phone';
import { LOOPBACK, script, served } from './program';
import { collect, until } from './wait';

export const rxTau = (args, options) => script('lib/cli/main.ts', args, options);

/** Gives the path of a new file in a folder of its own. Anything but text or bytes becomes JSON. */
export function fileWith(content, name = 'panel.yaml') {
  const file = join(tempFolder(), name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(file, isRaw ? content : JSON.stringify(content));
  return file;
}

/** Resolves once it serves. `events()` gives what it has written to stdout, for `rx-tau run -`. */
export async function running(args, options) {
  const program = rxTau(['run', ...LOOPBACK, ...args], options);
  // A kill would leave its children behind.
  cleanUp(() => (program.child.kill('SIGTERM'), program.exited));
  let stdout = '';
  program.child.stdout.on('data', (text) => (stdout += text));
  await served(program);
  const events = (name) =>
    stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter(({ event }) => !name || event === name);
  return Object.assign(program, {
    events,
    write: (line) => program.child.stdin.write(`${JSON.stringify(line)}\n`),
    phone: (url = program.url) =>
      browserClient(program.port, { key: /key=([\w-]+)/.exec(url)?.[1] }),
    said: (text) => until(() => expect(program.output).to.include(text)),
  });
}

/** A panel in memory. `write` takes a line or its text, and gives its faults. */
export function panelWith(...lines) {
  const panel = new Panel(['guest'], {
    run: () => Promise.reject(new Error('A line ran a command.')),
    saveFile: async ({ name, stream }) => (await stream.toArray(), `/uploads/${name}`),
    devices: () => label('The devices'),
    alarm: () => {},
  });
  const write = (line) =>
    obey(typeof line === 'string' ? line : JSON.stringify(line), panel).map(formatFault);
  for (const line of lines) expect(write(line)).to.deep.equal([]);
  const events = collect(panel.event$);
  return {
    panel,
    write,
    events,
    faults: collect(panel.fault$),
    /** What users did, without who and when, as the program reads it. */
    acts: () =>
      JSON.parse(JSON.stringify(events))
        .filter(({ event }) => event !== 'join')
        .map((event) =>
          Object.fromEntries(Object.entries(event).filter(([key]) => !WHO.test(key))),
        ),
    phone: (options) => phoneFor(panel.app, options),
  };
}

const WHO = /^(time|connection|role|name)$/;

/** A process that has ended and only waits to be collected does not count. */
export const isRunning = (pid) =>
  /^[^Z]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', String(pid).trim()])
      .stdout.toString()
      .trim(),
  );

/** Keeps what is written to stderr out of the test's output, and gives a function that reads it. */
export function captureStderr() {
  const { write } = process.stderr;
  let text = '';
  process.stderr.write = (more) => ((text += more), true);
  cleanUp(() => (process.stderr.write = write));
  return () => text;
}

/** A panel in memory that is described by a file, and runs its commands in the file's folder. */
export async function panelFrom(content) {
  const file = fileWith(content);
  const { document, faults } = await loadFile(file);
  expect(faults).to.deep.equal([]);
  const stderr = captureStderr();
  const commands = new Commands();
  const panel = new Panel(document.roles, { run: (...call) => commands.run(...call) });
  const live = new LiveFile(panel, document, []);
  commands.ended$.subscribe(() => live.refreshPolls());
  cleanUp(() => Promise.all([commands.close(), live.close()]));
  const pathOf = (name) => join(dirname(file), name);
  return {
    stderr,
    pathOf,
    read: (name) => readFileSync(pathOf(name), 'utf8'),
    valueOf: (name) => panel.keys.get(name).value$.value,
    phone: (options) => phoneFor(panel.app, options),
  };
}
