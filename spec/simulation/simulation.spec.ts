import { expect } from 'chai';
import { explain, play, playSeed } from './script';

const SEEDS = 300;

const step = (waitMs, does, ms = 1, at = 0) => ({ waitMs, does, phone: 0, at, ms });

describe('phones and a program under random acts, changes and bad links', () => {
  it('tell of an entry that is lost with the link after its input has gone', async function () {
    this.timeout(0);
    const steps = [step(0, 'show'), step(0, 'type'), step(0, 'stallUp', 31), step(30, 'cut')];
    const { outcome } = await play({ delayMs: 1, steps });
    expect(outcome.phones[0].notices.map(({ why }) => why)).to.deep.equal(['lost']);
  });

  it('tell of a draft that a new layout takes, though an act has crossed that layout', async function () {
    this.timeout(0);
    const draft = [step(0, 'type'), step(0, 'reload'), step(0, 'cut')];
    const steps = [...draft, step(1500, 'stallDown', 100), step(0, 'show'), step(30, 'enter')];
    const { outcome } = await play({ delayMs: 1, steps });
    expect(outcome.phones[0].notices.map(({ why }) => why)).to.deep.equal(['lost']);
  });

  it('tell of a draft whose row leaves the window just after a new layout', async function () {
    this.timeout(0);
    const steps = [step(0, 'typeFar'), step(0, 'show'), step(0, 'scroll', 1, 2), step(0, 'enter')];
    const { outcome } = await play({ delayMs: 1, steps, isLong: true });
    expect(outcome.phones[0].notices.map(({ note }) => note)).to.include('far say A');
  });

  it("keep a form's entry that is being sent again when the program restarts", async function () {
    this.timeout(0);
    const flip = step(0, 'fill', 1, 4);
    const steps = [flip, step(150, 'stall', 8701), flip, flip, step(9000, 'restart')];
    const { broken, outcome } = await play({ delayMs: 150, steps });
    expect(outcome.phones[0].deeds.map(({ value }) => value)).to.deep.equal([true, false, true]);
    expect(broken).to.deep.equal([]);
  });

  it('tell of a hold whose button has gone', async function () {
    this.timeout(0);
    const { outcome } = await play({ delayMs: 1, steps: [step(0, 'hold', 1, 1), step(0, 'show')] });
    expect(outcome.phones[0].notices.map(({ why }) => why)).to.deep.equal(['refused']);
  });

  it('keep a hold that is the first act over a round trip of two seconds', async function () {
    this.timeout(0);
    const { broken, outcome } = await play({ delayMs: 1000, steps: [step(0, 'hold', 12_000)] });
    expect(broken).to.deep.equal([]);
    expect(outcome.program.holds.map(({ call, endedAt }) => endedAt - call.time)).to.deep.equal([
      3000,
    ]);
  });

  it(`keep every claim for ${SEEDS} seeds`, async function () {
    this.timeout(0); // the simulation has the timers
    const seen = { calls: new Set(), notices: new Set(), saves: new Set(), notes: new Set() };
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { broken, outcome } = await playSeed(seed);
      if (broken.length > 0) expect.fail(await explain(seed, broken[0].claim));
      for (const { kind } of outcome.program.calls) seen.calls.add(kind);
      for (const { kind, note, value } of outcome.program.calls)
        if (kind === 'save') seen.saves.add(value.files?.length ? 'file' : note.split(' ')[0]);
      for (const { note } of outcome.program.calls) seen.notes.add(note.split(' ', 1)[0]);
      for (const { why } of outcome.phones.flatMap(({ notices }) => notices)) seen.notices.add(why);
    }
    // The claims would also hold if nothing happened.
    expect([...seen.calls]).to.include.members([
      'click',
      'change',
      'submit',
      'hold',
      'answer',
      'move',
      'save',
    ]);
    expect([...seen.notes]).to.include.members(['nudge', 'far']);
    expect([...seen.saves]).to.have.members(['save', 'apply', 'file']);
    expect([...seen.notices]).to.include.members(['late', 'refused', 'stalled', 'unsure', 'lost']);
  });
});
