// What every demo shares: its flags, and a clean stop at Ctrl-C.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import type { ServeOptions } from '../../lib';
import { describeFlags, exitWith, FLAGS, toOptions } from '../../lib/cli/flags';

export { exitWith, runUntilStopped as run } from '../../lib/cli/flags';

/** `own` describes the flags that this demo alone has. Each takes a value. */
export function readFlags<Name extends string>(
  own: Record<Name, string>,
): [ServeOptions, Partial<Record<Name, string>>] {
  try {
    const extra = Object.fromEntries(
      Object.keys(own).map((name) => [name, { type: 'string' as const }]),
    );
    const { values } = parseArgs({ options: { ...extra, ...FLAGS } });
    if (!values.help) return [toOptions(values), values as Partial<Record<Name, string>>];
  } catch (error) {
    exitWith(error);
  }
  const lines = Object.entries<string>(own).map(
    ([name, text]) => `  --${name.padEnd(17)}${text}\n`,
  );
  console.log(
    `Usage: npx ts-node demos/${basename(process.argv[1] ?? '')} [flags]\n\n${lines.join('')}${describeFlags('12345')}`,
  );
  process.exit(0);
}

export const flags = (): ServeOptions => readFlags({})[0];
