// A script is a list of steps, each after a wait. This makes them from a seed, and plays them.
import fc from 'fast-check';
import { CLAIMS } from './claims';
import { Way } from './network';
import { Phone } from './phone';
import { Program, RESUME_MS } from './program';
import { Time } from './time';

const onPhone = (run) => ({ on: 'phone', run });
const onProgram = (run) => ({ on: 'program', run });
const byUser = (run) => onPhone((phone, step) => phone.act(() => run(phone, step)));
const inLongList = (run) => ({ ...byUser(run), needsLongList: true });
const harmful = (step) => ({ ...step, isHarmful: true });
const onWay = (run) => harmful({ on: 'way', run });

/** What can happen, and how often. A step has a small number `at` and a time `ms` to use as it likes. */
const STEPS = {
  tap: [10, byUser((phone, { at }) => phone.tap(at))],
  tick: [2, byUser((phone, { at }) => phone.tick(at))],
  slide: [1, byUser((phone) => phone.slide())],
  move: [1, byUser((phone, { at, ms }) => phone.move(at, ms))],
  type: [8, byUser((phone, { at }) => phone.type(at, false))],
  mistype: [1, byUser((phone, { at }) => phone.type(at, true))],
  leaveField: [1, byUser((phone) => phone.leaveField())],
  enter: [1, byUser((phone, { at }) => phone.enter(at))],
  sendDraft: [1, byUser((phone, { at }) => phone.sendDraft(at))],
  hold: [2, byUser((phone, { at, ms }) => phone.hold(at, ms / 4))],
  push: [1, byUser((phone, { ms }) => phone.push(ms / 4))],
  fill: [4, byUser((phone, { at }) => phone.fill(at))],
  finishForm: [4, byUser((phone, { at }) => phone.finishForm(at))],
  upload: [1, byUser((phone, { ms }) => phone.upload(Math.ceil(ms / 8)))],
  dismiss: [1, byUser((phone) => phone.dismiss())],
  answer: [2, byUser((phone) => phone.answer())],
  visit: [2, byUser((phone, { at }) => phone.visit(at))],
  scroll: [8, inLongList(({ scroller }, { at }) => scroller.scrollTo([0, 2, 8, 70, 200][at % 5]))],
  typeFar: [8, inLongList((phone, { at }) => phone.typeFar(at))],
  clickUnseen: [1, inLongList(({ scroller }, { at }) => scroller.clickUnseen(at))],

  go: [1, onProgram((program, { at }) => program.go(at))],
  insert: [1, onProgram((program, { at }) => program.insert(at))],
  remove: [2, onProgram((program, { at }) => program.remove(at))],
  reorder: [1, onProgram((program) => program.reorder())],
  swap: [1, onProgram((program) => program.swap())],
  show: [1, onProgram((program) => program.show())],
  write: [2, onProgram((program, { at }) => program.write(at))],
  block: [1, harmful(onProgram((program, { ms }) => program.block(ms)))],
  restart: [1, harmful(onProgram((program, { at }, phones) => restart(program, at, phones)))],

  delay: [1, onWay((way, { ms }) => (way.delayMs = ms % 1001))],
  stall: [3, onWay((way, { ms }) => way.stall(ms, ['up', 'down']))],
  stallUp: [1, onWay((way, { ms }) => way.stall(ms, ['up']))],
  stallDown: [1, onWay((way, { ms }) => way.stall(ms, ['down']))],
  cut: [1, onWay((way) => way.cut(false))],
  cutSilently: [1, onWay((way) => way.cut(true))],
  outstay: [1, onWay((way, { at }, now) => stayAway(way, at, now))],
  reload: [1, harmful(onPhone((phone) => phone.reload()))],
  sleep: [1, harmful(onPhone((phone, { ms }) => phone.sleep(ms)))],
};

/** One time in four, it is another program that takes the port. Every other time, it is killed. */
function restart(program: Program, at: number, phones: Phone[]): void {
  if (at % 2 === 1) for (const { way } of phones) way.cut(false);
  program.stop();
  if (at % 8 >= 6) program.name = program.name === 'kiln' ? 'oven' : 'kiln';
  program.start();
}

function stayAway(way: Way, at: number, now: number): void {
  way.cut(at % 2 === 1);
  way.downUntil = now + RESUME_MS + 16_000;
}

const stepOf = (isAllowed) =>
  fc.record(
    {
      waitMs: fc.constantFrom(0, 0, 5, 30, 150, 400, 900, 1500, 4000, 9000),
      does: fc.oneof(
        ...Object.entries(STEPS)
          .filter(([, [, step]]) => isAllowed(step))
          .map(([name, [weight]]) => ({ weight, arbitrary: fc.constant(name) })),
      ),
      phone: fc.constantFrom(0, 0, 0, 1, 1, 2),
      at: fc.nat(59),
      ms: fc.integer({ min: 1, max: 14_000 }),
    },
    { noNullPrototype: true },
  );

const scriptOf = ({ isSound, isLong }) =>
  fc.record(
    {
      isLong: fc.constant(isLong),
      delayMs: fc.constantFrom(1, 10, 150, 1000),
      steps: fc.array(
        stepOf((step) => !(isSound && step.isHarmful) && (isLong || !step.needsLongList)),
        { maxLength: 60, size: 'max' },
      ),
    },
    { noNullPrototype: true },
  );

// The long list doubles the cost of a script, so most are without it.
const script = fc.oneof(
  { weight: 3, arbitrary: scriptOf({ isSound: true, isLong: false }) },
  { weight: 1, arbitrary: scriptOf({ isSound: true, isLong: true }) },
  { weight: 10, arbitrary: scriptOf({ isSound: false, isLong: false }) },
  { weight: 2, arbitrary: scriptOf({ isSound: false, isLong: true }) },
);

/** Plays a script, lets all fall quiet, and gives the claims that are broken, with how. */
export async function play({ delayMs, steps, isLong = false }, only?: string) {
  const time = new Time();
  const uninstall = time.install();
  const program = new Program(time, isLong);
  const count = Math.max(2, ...steps.map(({ phone }) => phone + 1));
  const phones = Array.from({ length: count }, (_, at) => {
    const way = Object.assign(new Way(time, program), { delayMs });
    return new Phone(`phone ${at}`, at, time, way, program);
  });
  try {
    let roundTripMs = 2 * delayMs;
    await time.advance(200 + 4 * delayMs);
    for (const step of steps) {
      await time.advance(step.waitMs);
      const [{ on, run }, phone] = [STEPS[step.does][1], phones[step.phone]];
      const { machine } = on === 'program' ? program.server : phone;
      if (on === 'way') run(phone.way, step, time.now);
      else if (machine.blockedUntil <= time.now)
        time.after(0, machine, () => run(on === 'program' ? program : phone, step, phones));
      roundTripMs = Math.max(roundTripMs, 2 * phone.way.delayMs);
    }
    const isSound = !steps.some(({ does }) => STEPS[does][1].isHarmful);
    await time.advance(0);
    const awayMs = Math.max(0, ...phones.map(({ way }) => way.downUntil - time.now));
    await time.advance(isSound ? 10_000 : 45_000 + awayMs);
    const outcome = { program, phones, roundTripMs, isSound };
    const broken = Object.entries(CLAIMS)
      .filter(([claim]) => claim === (only ?? claim))
      .map(([claim, check]) => ({ claim, how: [...check(outcome)] }))
      .filter(({ how }) => how.length > 0);
    return { broken, outcome };
  } finally {
    time.after(0, Object.assign(program.server.machine, { blockedUntil: 0 }), () => program.stop());
    await time.advance(0);
    uninstall();
  }
}

const scriptFor = (seed: number) => fc.sample(script, { seed, numRuns: 1, unbiased: true })[0];

export const playSeed = (seed: number) => play(scriptFor(seed));

/** Shrinks a seed's script to a short one that breaks the same claim, and describes that. */
export async function explain(seed: number, claim: string): Promise<string> {
  const holds = fc.asyncProperty(script, async (it) => (await play(it, claim)).broken.length === 0);
  const { counterexample } = await fc.check(holds, { seed, numRuns: 1, unbiased: true });
  const [short] = counterexample ?? [scriptFor(seed)];
  const { broken } = await play(short, claim);
  const steps = short.steps.map((step) => `  ${JSON.stringify(step)}`);
  const how = broken.flatMap((each) => each.how);
  const title = `Seed ${seed} breaks "${claim}", with a delay of ${short.delayMs} ms${short.isLong ? ' and the long list' : ''}:`;
  return [title, ...steps, ...how].join('\n');
}
