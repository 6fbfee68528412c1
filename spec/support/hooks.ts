import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';

fc.configureGlobal({ seed: 6, numRuns: 200 });

const home = mkdtempSync(join(tmpdir(), 'rx-tau-home-'));
process.env.RX_TAU_HOME = home;

const afterTest = [];
const afterRun = [() => rmSync(home, { recursive: true })];

/** Undoes something when the current test ends, last registered first. */
export const cleanUp = (undo) => void afterTest.push(undo);
/** Undoes something that tests share, when the last of them has ended. */
export const cleanUpAtEnd = (undo) => void afterRun.push(undo);

/** A folder that lasts as long as the current test. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rx-tau-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A folder that lasts until the last test has ended. */
export function lastingFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rx-tau-'));
  cleanUpAtEnd(() => rmSync(folder, { recursive: true }));
  return folder;
}

const load = createRequire(__filename);
const POLICY = load.resolve('../../lib/protocol/page-policy');

/** One custom element loosens the page's policy for a whole process, and so for the tests after it. */
function resetPagePolicy() {
  const inUse = load(POLICY);
  const cached = load.cache[POLICY];
  delete load.cache[POLICY];
  Object.assign(inUse, load(POLICY));
  load.cache[POLICY] = cached;
}

const drain = (list) => async () => {
  const failures = [];
  while (list.length > 0) await (async () => list.pop()())().catch((e) => failures.push(e));
  if (failures.length > 0) throw failures[0];
};

export const mochaHooks = {
  beforeEach: resetPagePolicy,
  // A hook that rejects would end the whole run. This way only its test fails.
  afterEach() {
    this.timeout(60_000);
    return drain(afterTest)().catch((failure) => this.test.error(failure));
  },
  afterAll() {
    this.timeout(120_000);
    return drain(afterRun)();
  },
};
