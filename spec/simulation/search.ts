// Plays many seeds: `npm run simulate -- [COUNT] [FIRST]`. It explains the first that breaks each claim.
import { explain, playSeed } from './script';

async function search(count = 100_000, first = 1) {
  const failures = new Map<string, number[]>();
  const totals = { acts: 0, calls: 0, notices: 0 };
  for (let seed = first; seed < first + count; seed++) {
    const { broken, outcome } = await playSeed(seed);
    totals.calls += outcome.program.calls.length;
    for (const { deeds, notices } of outcome.phones) {
      totals.acts += deeds.length;
      totals.notices += notices.length;
    }
    for (const { claim } of broken) {
      if (!failures.has(claim)) console.log(await explain(seed, claim), '\n');
      failures.set(claim, [...(failures.get(claim) ?? []), seed]);
    }
  }
  console.log(`${count} seeds:`, totals);
  for (const [claim, seeds] of failures)
    console.log(`${seeds.length} broke "${claim}": ${seeds.slice(0, 10).join(', ')}`);
  process.exitCode = failures.size > 0 ? 1 : 0;
}

void search(...process.argv.slice(2).map(Number));
