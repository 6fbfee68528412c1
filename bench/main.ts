// Prints the table in docs/performance.md. `npm run bench -- click memory` runs only those works.
import { cpus } from 'node:os';
import { isPinned, ROUNDS, type Row } from './harness';
import { broadcast } from './works/broadcast';
import { click } from './works/click';
import { freshness } from './works/freshness';
import { memory } from './works/memory';
import { page } from './works/page';
import { scaling } from './works/scaling';
import { soak } from './works/soak';

const WORKS = new Map<string, () => Promise<Row[]>>(
  Object.entries({ click, broadcast, memory, freshness, scaling, page, soak }),
);

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !WORKS.has(name));
  if (unknown)
    throw new Error(`There is no work "${unknown}"; there are ${[...WORKS.keys()].join(', ')}.`);
  const cores = `${cpus().length} cores of ${cpus()[0]?.model}, ${isPinned ? 'pinned' : 'not pinned'}`;
  console.log(`Node ${process.version}, ${cores}, medians of ${ROUNDS} rounds\n`);
  console.log('| Work | Result | Target |\n|---|---|---|');
  for (const [name, run] of WORKS) {
    if (names.length > 0 && !names.includes(name)) continue;
    for (const { work, result, target, isMet } of await run()) {
      console.log(
        `| ${work} | ${result} | ${target ? `${target}: ${isMet ? 'met' : '**missed**'}` : ''} |`,
      );
    }
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
