// Plays many seeds: `npm run simulate -- [COUNT] [FIRST]`. It names each seed that fails, and
// explains the first that breaks each claim. Its flags for V8 are there because a seed makes much garbage.
import { explain, playSeed } from './script';

const PROGRESS_EVERY = 1000;

async function search(count = 100_000, first = 1) {
  const failures = new Map<string, number>();
  const totals = { seeds: 0, failed: 0, acts: 0, calls: 0, notices: 0 };

  async function check(seed: number): Promise<boolean> {
    const { broken, outcome } = await playSeed(seed);
    totals.calls += outcome.program.calls.length;
    for (const { deeds, notices } of outcome.phones) {
      totals.acts += deeds.length;
      totals.notices += notices.length;
    }
    for (const { claim, how } of broken) {
      if (failures.has(claim)) console.log(`Seed ${seed} breaks "${claim}": ${how[0]}`);
      else console.log(await explain(seed, claim));
      failures.set(claim, (failures.get(claim) ?? 0) + 1);
    }
    return broken.length === 0;
  }

  for (let seed = first; seed < first + count; seed++) {
    const holds = await check(seed).catch((error) => console.log(`Seed ${seed} throws`, error));
    if (!holds) totals.failed++;
    if (++totals.seeds % PROGRESS_EVERY !== 0 && totals.seeds < count) continue;
    const cpuSeconds = Math.round((process.cpuUsage().user + process.cpuUsage().system) / 1e6);
    const rssMiB = Math.round(process.memoryUsage.rss() / 2 ** 20);
    console.log(JSON.stringify({ ...totals, cpuSeconds, rssMiB }));
  }
  for (const [claim, seeds] of failures) console.log(`${seeds} broke "${claim}"`);
  process.exitCode = totals.failed > 0 ? 1 : 0;
}

void search(...process.argv.slice(2).map(Number));
