// What must be true after every run. Each claim gives a sentence for each way in which it is broken.
import { isDeepStrictEqual as same } from 'node:util';
import { stateOf } from '../../lib/client/forms';
import { enclosing } from '../../lib/client/screen';
import { HOLD_EXPIRY_MS } from '../../lib/protocol/timing';
import { outputsAreTrue } from './outputs';
import type { Deed, Phone } from './phone';
import { type Call, EXPIRE_MS, type Program } from './program';
import { rowsKeepDrafts, windowsAreTrue } from './windows';

export interface Outcome {
  program: Program;
  phones: Phone[];
  /** The longest steady round trip that any link had. */
  roundTripMs: number;
  /** No link stalled or was cut, no page reloaded, and the program did not block or restart. */
  isSound: boolean;
}

/** How exactly the server measures a block. */
const BLOCK_SLACK_MS = 350;

/** A number counts as entered only after this pause. */
const PAUSE_MS = 1000;

const enteredAt = ({ time, hasPause }: Deed) => time + (hasPause ? PAUSE_MS : 0);
const show = (it) => JSON.stringify(it);
const isAbout = (a, b) => a.note === b.note && a.program === b.program;
const isCentre = ({ value }) => same(value, { x: 0, y: 0 });
const callsOf = ({ calls }: Program, { name }: Phone) =>
  calls.filter(({ phone }) => phone === name);

function isInTime({ program, roundTripMs }: Outcome, deed: Deed, call: Call): boolean {
  const blockedMs = program.blocks
    .map(({ from, to }) => Math.min(to, call.time) - Math.max(from, deed.time - roundTripMs))
    .reduce((sum, ms) => (ms > 0 ? sum + ms + BLOCK_SLACK_MS : sum), 0);
  return call.time - enteredAt(deed) - blockedMs <= EXPIRE_MS + roundTripMs;
}

/** An empty number is null to the program. */
const isShownAs = (value, shown) => same(value ?? '', shown);

/** Only a Save by somebody else, of which the screen had not heard yet, may have changed a field. */
function wasShown({ value: shown, version }: Deed, { value, replaced }: Call): boolean {
  const hasCrossed = replaced !== undefined && value.version !== version;
  return Object.keys(shown).every(
    (key) =>
      isShownAs(value[key], shown[key]) || (hasCrossed && same(value[key], replaced.value[key])),
  );
}

function fits(deed: Deed, call: Call): boolean {
  if (!isAbout(deed, call) || deed.kind !== call.kind || deed.time > call.time) return false;
  if (!deed.tick) return call.kind === 'save' ? wasShown(deed, call) : same(deed.value, call.value);
  const [before, after] = [call.replaced.value, call.value] as string[][];
  const changed = [...before, ...after].filter((it) => before.includes(it) !== after.includes(it));
  return same(changed, [deed.tick.option]) && after.includes(deed.tick.option) === deed.tick.isOn;
}

/** Gives each call the deed that it answers to. No deed has two. */
function pair(outcome: Outcome, phone: Phone): Map<Call, Deed | undefined> {
  const free = new Set(phone.deeds.filter(({ wasTooSoon }) => !wasTooSoon));
  const pairs = new Map();
  for (const call of callsOf(outcome.program, phone).filter((each) => !isCentre(each))) {
    // Stop may be late, and a Save that waits for files. So may an entry, if it replaces nothing that the user could not have seen.
    const mayBeLate = (deed) =>
      deed.note === 'stop' ||
      deed.files?.length > 0 ||
      (deed.isEntry &&
        (call.replaced.by === call.phone ||
          same(call.replaced.value, deed.over) ||
          call.replaced.time <= enteredAt(deed)));
    // Of equal Saves, one that waited for files may have been called off.
    const candidates = [...free].sort(
      (a, b) => Math.sign(a.files?.length ?? 0) - Math.sign(b.files?.length ?? 0),
    );
    const deed = candidates.find(
      (each) =>
        fits(each, call) &&
        each.time >= call.since &&
        (mayBeLate(each) || isInTime(outcome, each, call)),
    );
    free.delete(deed);
    pairs.set(call, deed);
  }
  return pairs;
}

function* eachCallHasItsAct(outcome: Outcome) {
  for (const phone of outcome.phones)
    for (const [call, deed] of pair(outcome, phone))
      if (!deed) yield `no act in time answers to ${show(call)}`;
}

function* eachValueWasEntered({ program, phones }: Outcome) {
  const entered = (deeds, about, value) =>
    deeds.some((deed) => isAbout(deed, about) && deed.kind === 'change' && same(deed.value, value));
  for (const phone of phones) {
    for (const call of callsOf(program, phone)) {
      const { kind, note, value } = call;
      const isOwn = /^(change|submit)$/.test(kind) && note !== 'zones' && !isCentre(call);
      if (isOwn && value !== '' && !entered(phone.deeds, call, value))
        yield `nobody entered ${show(call)}`;
      const everybody = phones.flatMap(({ deeds }) => deeds);
      if (
        kind === 'save' &&
        value.host &&
        !entered(everybody, { ...call, note: 'host' }, value.host)
      )
        yield `nobody entered ${show(call)}`;
    }
    for (const { note, program, value } of phone.deeds)
      if (note === 'pin' && program === 'kiln' && phone.everStored.join().includes(`${value}"`))
        yield `${phone.name} stored the password ${show(value)}`;
  }
}

function* screensAreTrue({ program, phones }: Outcome) {
  for (const phone of phones) {
    const { name, screen, nodes } = phone;
    if (!phone.isUsable || screen.isStalled$.value) yield `${name} cannot be used`;
    const about = nodes.find(({ note }) => /^about /.test(note))?.note;
    if (
      screen.page !== program.views.get(name).page.value ||
      about !== (screen.key && `about ${screen.key}`)
    )
      yield `${name} is on ${screen.page}/${screen.key}, and has ${show(about)}`;
    const rows = nodes.flatMap(({ note }) => /^delete (.*)/.exec(note)?.[1] ?? []);
    if (!same(rows, program.rows$.value)) yield `${name} shows the rows ${show(rows)}`;
    if (!nodes.some(({ note }) => note === `part go ${program.part$.value}`))
      yield `${name} shows an old part`;
    for (const { id, note, value, busy } of nodes) {
      const state = program.values.get(note);
      if (busy || screen.waiting.has(id)) yield `${name} still shows ${note} as waiting`;
      if (state && !same(value, state.value) && !screen.drafts.get(id)?.isKept)
        yield `${name} shows ${show(value)} in ${note}, which holds ${show(state.value)}`;
    }
  }
  for (const { call, endedAt } of program.holds)
    if (endedAt === undefined) yield `${call.note} is held`;
  if (!isCentre(program.values.get('stick'))) yield 'the stick is off its centre';
}

/** Whether a value reached the program, even if it changed nothing there. */
const wasOffered = ({ offers }: Program, { name }: Phone, { time, value, tick }: Deed) =>
  offers.some(
    (offer) =>
      offer.phone === name &&
      offer.time >= time &&
      (tick
        ? Array.isArray(offer.value) && offer.value.includes(tick.option) === tick.isOn
        : same(offer.value, value)),
  );

/** Whether, by the time that a move came, its row may have been there already, or the other have left. */
const isMoot = ({ program: { orders } }: Outcome, { time, note, value }: Deed) =>
  orders
    .slice(
      Math.max(
        0,
        orders.findLastIndex((order) => order.time <= time),
      ),
    )
    .some(
      ({ rows }) =>
        rows[rows.indexOf(note.replace('move ', '')) + 1] === value ||
        (value !== undefined && !rows.includes(value as string)),
    );

/** The deeds that had no effect, and that the user did not replace by another. */
function withoutEffect(outcome: Outcome, phone: Phone): Deed[] {
  const { program } = outcome;
  const counted = new Set(pair(outcome, phone).values());
  return phone.deeds.filter((deed, at) => {
    const { kind, note, value, text } = deed;
    // Revert calls no handler. It calls off a Save that waits for files, as does a file that fails.
    if (counted.has(deed) || note === 'Revert') return false;
    const isReverted = phone.deeds
      .slice(at + 1)
      .some((later) => later.note === 'Revert' && later.form === deed.form);
    if (deed.files?.length > 0 && (isReverted || phone.uploads.failed.size > 0)) return false;
    // A button takes no second tap while its question or dialog is open.
    const isRepeat =
      /^(ask|open)$/.test(note) && phone.deeds.slice(0, at).some((it) => isAbout(it, deed));
    if (kind === 'move') return !isMoot(outcome, deed);
    if (kind !== 'change') return !isRepeat;
    // To enter it anew because it has vanished is not to replace it.
    const replaces = (later) =>
      later.note === note && later.kind === 'change' && (deed.tick || same(later.over, value));
    const isReplaced = isReverted || phone.deeds.slice(at + 1).some(replaces);
    // The page says why such text is no value.
    if (isReplaced || text !== undefined) return false;
    if (!deed.form) return !wasOffered(program, phone, deed);
    const isSaved = (call) => call.kind === 'save' && isShownAs(call.value[note], value);
    // A field that is put back to what was last saved is no longer an entry.
    const last = program.calls.findLast(
      (call) => call.note === deed.form && call.time <= deed.time,
    );
    // A form's inputs start off or empty, so nothing is lost with that.
    if (!last && !value) return false;
    return !program.calls.some(
      (call) => (call === last || call.time >= deed.time) && isSaved(call),
    );
  });
}

const isStillShown = (phone: Phone, { isEntry, note, value }: Deed) =>
  isEntry && phone.nodes.some((node) => node.note === note && same(node.value, value));

function* nothingIsLostSilently(outcome: Outcome) {
  for (const phone of outcome.phones) {
    // Which of several equal taps was the one that counted cannot be known.
    const firstOf = (deed) => phone.deeds.find((each) => isAbout(each, deed)).time;
    for (const deed of withoutEffect(outcome, phone)) {
      const since = deed.kind === 'change' ? deed.time : firstOf(deed);
      // An answer has no element and a row no note, so their notices have none.
      const note = /^(answer|move)$/.test(deed.kind) ? undefined : deed.note;
      // That a Save has failed tells only of what was in its form by then.
      const save = phone.deeds
        .slice(phone.deeds.indexOf(deed))
        .find(({ kind, form }) => kind === 'save' && form === deed.form);
      const wasTold = phone.notices.some((it) =>
        it.why === 'not saved'
          ? it.form === deed.form && it.time >= save?.time
          : it.time >= since && it.note === note,
      );
      if (!wasTold && !isStillShown(phone, deed))
        yield `${phone.name} lost ${show(deed)} without a word`;
    }
  }
}

function* onASoundLinkAllCounts(outcome: Outcome) {
  const { program, phones, isSound, roundTripMs } = outcome;
  for (const phone of isSound ? phones : []) {
    for (const deed of withoutEffect(outcome, phone)) {
      // An act that crosses the removal of its element reaches nobody. An entry may wait for long.
      const until = deed.isEntry ? Infinity : deed.time;
      const hasLeft = program.hasLeft(phone.name, deed.note, deed.time, roundTripMs, until);
      const hasTwin = phone.deeds.some(
        (each) => each !== deed && isAbout(each, deed) && each.kind !== 'change',
      );
      const wasRemoved =
        hasLeft || (hasTwin && program.removals.some(({ notes }) => notes.test(deed.note)));
      // Save is not taken until Revert has been answered.
      const followsRevert =
        deed.wasTooSoon &&
        phone.deeds.some(
          ({ note, form, time }) =>
            note === 'Revert' &&
            form === deed.form &&
            time <= deed.time &&
            deed.time <= time + roundTripMs,
        );
      if (!wasRemoved && !followsRevert && !isStillShown(phone, deed))
        yield `${show(deed)} of ${phone.name} did not count`;
    }
  }
}

function* holdsFollowFingers(outcome: Outcome) {
  const { program, phones, isSound, roundTripMs } = outcome;
  for (const phone of phones) {
    const deeds = pair(outcome, phone);
    for (const { call, endedAt } of program.holds) {
      const { time, note, liftedAt = Infinity } = deeds.get(call) ?? {};
      if (time === undefined) continue;
      const lateMs = endedAt - Math.max(call.time, liftedAt);
      if (program.blocks.length === 0 && lateMs > roundTripMs + 2 * HOLD_EXPIRY_MS)
        yield `${note} was held for ${lateMs} ms after ${phone.name} let go`;
      if (isSound && endedAt < liftedAt && !program.hasLeft(phone.name, note, time, roundTripMs))
        yield `${note} was let go under the finger of ${phone.name}`;
    }
  }
}

function* submittedIsShown({ program, phones }: Outcome) {
  for (const phone of phones)
    for (const call of callsOf(program, phone).filter(({ kind }) => kind === 'save')) {
      const hasFile = (name) => call.value.files.includes(name) || phone.uploads.failed.has(name);
      if (!phone.deeds.some((deed) => fits(deed, call) && deed.files.every(hasFile)))
        yield `no Save showed ${show(call)}`;
    }
}

function* formsAreTrue({ program, phones }: Outcome) {
  const { value: saved } = program.values.get('form');
  for (const phone of phones) {
    const save = phone.nodes.find(({ note }) => note === 'save');
    const state = stateOf(phone.screen, enclosing(phone.screen, save, 'form'));
    const shown = phone.shownIn(save);
    const isSaved = Object.keys(shown).every((key) => isShownAs(saved[key], shown[key]));
    // A file that has been sent is a change that no input shows, and so is a draft that was kept.
    const mayDiffer =
      phone.uploads.hasSent || [...phone.screen.drafts.values()].some((it) => it.isKept);
    const isTrue = {
      unchanged: isSaved,
      saved: isSaved,
      unsaved: !isSaved || mayDiffer,
      failed: true,
    };
    if (!isTrue[state])
      yield `${phone.name} says ${state} of ${show(shown)}, with ${show(saved)} saved`;
  }
}

function* nothingWentWrong({ program }: Outcome) {
  yield* program.faults;
}

export const CLAIMS = {
  'each handler call answers to exactly one act, on that element and in time': eachCallHasItsAct,
  'no value reaches the program that a user did not enter in that input': eachValueWasEntered,
  "once all is quiet, every screen shows the program's state, and nothing is held": screensAreTrue,
  'what a user did was delivered, is still in its input, or the user was told':
    nothingIsLostSilently,
  'what is submitted equals what the inputs showed, with the files that were chosen':
    submittedIsShown,
  'once all is quiet, a form says truly whether it is saved': formsAreTrue,
  'once all is quiet, charts, bars and alarms are up to date': outputsAreTrue,
  'once all is quiet, a window has the rows in view, each in its place': windowsAreTrue,
  'on a sound link, a row that scrolls out keeps its draft': rowsKeepDrafts,
  'a hold lasts as long as the finger, and little longer': holdsFollowFingers,
  'on a sound link, every act counts': onASoundLinkAllCounts,
  'the program is told of no error': nothingWentWrong,
};
