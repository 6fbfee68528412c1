// A longer run, over every demo: MONKEY_MOVES=200 MONKEY_SEED=7 npx mocha spec/browser/monkey.spec.ts
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { tempFolder } from '../support/hooks';
import { demo, ROOT } from '../support/program';
import { start } from '../support/server';
import { runMonkey } from './monkey/monkey';
import { shiftingPanel } from './monkey/shifting';

const SIZES = [
  { width: 360, height: 640 },
  { width: 740, height: 360 },
  { width: 1024, height: 768 },
];
const { MONKEY_MOVES, MONKEY_SEED = '1' } = process.env;
const [count, seed] = [Number(MONKEY_MOVES ?? 7), Number(MONKEY_SEED)];
/** Two have no controls. Only on Linux can the hotkeys be kept from pressing real keys. */
const LEFT_OUT = ['hello', 'tilt', process.platform !== 'linux' && 'hotkeys'];
const demos = MONKEY_MOVES
  ? readdirSync(join(ROOT, 'demos'))
      .flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? [])
      .filter((name) => !LEFT_OUT.includes(name))
  : ['mixer', 'gallery'];

/** A monkey at each size, all at once. `open` gives each the address of a panel. */
async function expectNoFaults(open) {
  const runs = await Promise.all(
    SIZES.map(async (viewport, at) =>
      runMonkey({ ...(await open()), viewport, count, seed: seed * SIZES.length + at }),
    ),
  );
  const judged = {};
  for (const [name, times] of runs.flatMap((run) => Object.entries(run.judged)))
    judged[name] = (judged[name] ?? 0) + times;
  if (MONKEY_MOVES) console.log(judged);
  const faults = runs.flatMap((run, at) =>
    run.faults.map((each) => `${SIZES[at].width} px: ${each}`),
  );
  expect(faults.join('\n'), `MONKEY_SEED=${seed} MONKEY_MOVES=${count}`).to.equal('');
  expect(judged).not.to.deep.equal({});
}

describe('a monkey changes only what it means to', function () {
  this.timeout(120_000 + count * 5000);

  it('on a panel whose controls change places', () =>
    expectNoFaults(async () => {
      const { app, disturb } = shiftingPanel();
      return { url: (await start(app)).url, disturb };
    }));

  for (const name of demos)
    it(`on the ${name} demo`, async () => {
      // With no display, the hotkeys press no real keys.
      const options = { cwd: tempFolder(), env: { ...process.env, DISPLAY: undefined } };
      const program = await demo(name, [], options);
      await expectNoFaults(() => ({ url: program.url })).finally(() =>
        expect(program.child.exitCode ?? program.child.signalCode, program.output).to.equal(null),
      );
    });
});
