// Runs the work that its argument names, and prints each row as soon as it is known.
import { createRequire } from 'node:module';
import { isPinned, type Row } from './harness';

type Work = () => Promise<Row[]> | AsyncIterable<Row>;

async function run(name: string): Promise<void> {
  if (!isPinned) console.error(`In ${name}, the server and the load have no core of their own.`);
  const { [name]: start } = createRequire(__filename)(`./works/${name}`) as Record<string, Work>;
  for await (const { work, result, target, isMet } of await start!()) {
    const verdict = target ? `${target}: ${isMet ? 'met' : '**missed**'}` : '';
    console.log(`| ${work} | ${result} | ${verdict} |`);
  }
}

run(process.argv[2] ?? '').then(
  () => process.exit(),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
