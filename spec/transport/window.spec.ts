// The pace of a browser link, over a way that exists only in virtual time.
import { randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { expect } from 'chai';
import { imageOfFile } from '../../lib/protocol/file-image';
import { DEFAULT_LIMITS } from '../../lib/protocol/limits';
import { ACK_EVERY } from '../../lib/protocol/timing';
import { Unicast } from '../../lib/streams/unicast';
import { BrowserLink } from '../../lib/transport/browser-link';
import { virtualTime } from '../support/clock';

const picture = (bytes) => randomBytes(bytes).toString('base64');

/** Offers a new value every `everyMs`, and looks at what the client shows after `fromMs`. */
function run({ value, everyMs, way, fromMs = 1500, isStream = true, jitterMs = 0 }) {
  const clock = virtualTime();
  const link = new BrowserLink({ limits: DEFAULT_LIMITS, heartbeatMs: 1e6 }, { links: new Set() });
  const event$ = new Unicast();
  const seen = { count: 0, maxAgeMs: 0, maxInFlight: 0 };
  let [freeAt, frame, unacknowledged, inFlight, madeAt, shown] = [0, 0, 0, 0, 0, undefined];

  let [seed, arrivesAt] = [6, 0];

  function transmit(text, size) {
    if (text.includes('Welcome')) return;
    const { delayMs, bitsPerSecond } = way(clock.now);
    const made = madeAt;
    freeAt = Math.max(freeAt, clock.now) + (size * 8000) / bitsPerSecond;
    seen.maxInFlight = Math.max(seen.maxInFlight, (inFlight += size));
    // The same uneven delays in each run. No message passes another.
    seed = (seed * 16807) % 2147483647;
    arrivesAt = Math.max(arrivesAt, freeAt + delayMs + (seed / 2147483647) ** 4 * jitterMs);
    setTimeout(
      () => {
        const ack = { type: 'Ack', frame: ++frame };
        inFlight -= size;
        if (!text.endsWith('false}'))
          [shown, seen.count] = [made, seen.count + (clock.now > fromMs)];
        if ((unacknowledged += text.length) < ACK_EVERY) return;
        unacknowledged = 0;
        setTimeout(() => event$.next(ack), delayMs);
      },
      Math.ceil(arrivesAt - clock.now),
    );
    return size;
  }
  const sizes = new Map();
  const compressed = (text) =>
    sizes.get(text) ?? sizes.set(text, deflateSync(text).length).get(text);
  const send = (text) => transmit(text, text.length);
  const sendCompressed = (text) => transmit(text, compressed(text));
  link.attach({ event$, buffered: 0, isStream, send, sendCompressed, refund() {} }, {});

  let [isReady, newest, written] = [true, 0, -1];
  for (; clock.now < fromMs + 5000; clock.tick(1)) {
    if (clock.now >= newest + everyMs) newest = clock.now;
    if (isReady && written < newest) {
      [isReady, written, madeAt] = [false, newest, newest];
      link.write([JSON.stringify(value)]).subscribe(() => (isReady = true));
    }
    if (clock.now > fromMs && shown !== undefined)
      seen.maxAgeMs = Math.max(seen.maxAgeMs, clock.now - shown);
  }
  clock.uninstall();
  return { ...seen, perSecond: seen.count / 5 };
}

const steady = (delayMs, bitsPerSecond) => () => ({ delayMs, bitsPerSecond });
const camera = { value: picture(50_000), everyMs: 33 };

describe("a browser link's pace", () => {
  for (const delayMs of [20, 150])
    it(`keeps a flooded label fresh over 256 kbit/s and a delay of ${delayMs} ms`, () => {
      const label = { value: 'x'.repeat(100), everyMs: 1, fromMs: 0 };
      const { maxAgeMs } = run({ ...label, way: steady(delayMs, 256e3) });
      expect(maxAgeMs - delayMs).to.be.below(150);
    });

  for (const bytes of [5000, 50_000])
    it(`carries 30 pictures of ${bytes} bytes a second over a round trip of 100 ms`, () => {
      const { perSecond } = run({ ...camera, value: picture(bytes), way: steady(50, 100e6) });
      expect(perSecond).to.be.above(29);
    });

  it('skips pictures over 2 Mbit/s, so that what shows is at most half a second old', () => {
    const { perSecond, maxAgeMs } = run({ ...camera, way: steady(50, 2e6) });
    expect(perSecond).to.be.above(4);
    expect(maxAgeMs).to.be.at.most(500);
  });

  it('is fresh again soon after the way has become slow, and fast again after it has recovered', () => {
    const changing = (from, to) => (now) => ({
      delayMs: 50,
      bitsPerSecond: now < 2000 ? from : to,
    });
    expect(run({ ...camera, way: changing(100e6, 2e6), fromMs: 5000 }).maxAgeMs).to.be.below(550);
    expect(run({ ...camera, way: changing(2e6, 100e6), fromMs: 3500 }).perSecond).to.be.above(29);
  });

  it('is not misled by delays that vary', () => {
    const [fast, slow] = [100e6, 2e6].map((rate) =>
      run({ ...camera, way: steady(50, rate), jitterMs: 60 }),
    );
    expect(fast.perSecond).to.be.above(25);
    expect(slow.maxAgeMs).to.be.below(650);
  });

  it('stops within a round trip when a fast way stalls', () => {
    const way = (now) => ({ delayMs: 50, bitsPerSecond: now < 2000 ? 100e6 : 1 });
    expect(run({ ...camera, way }).maxInFlight).to.be.below(7 * 67_000);
  });

  it('sends one large batch at a time over plain HTTP', () => {
    const { maxInFlight } = run({ ...camera, way: steady(50, 100e6), isStream: false });
    expect(maxInFlight).to.be.below(70_000);
  });
});

/** A camera of 50 kB on the wire at 30 a second, and a note every 310 ms, each 50 ms from the client. */
function film(bitsPerSecond, interleaves, { jitterMs = 0, holdMs = 0, floodBytes = 0 } = {}) {
  const clock = virtualTime();
  const link = new BrowserLink({ limits: DEFAULT_LIMITS, heartbeatMs: 1e6 }, { links: new Set() });
  const event$ = new Unicast();
  const image = imageOfFile('jpeg', randomBytes(37_500));
  const seen = { pictures: 0, maxNoteMs: 0 };
  let [freeAt, frame, unacknowledged, arrivesAt, seed] = [0, 0, 0, 0, 6];
  function arrive(text) {
    const ack = { type: 'Ack', frame: ++frame };
    const [, madeAt] = /note\W+(\d+)/.exec(text.slice(0, 200) + text.slice(-200)) ?? [];
    if (clock.now > 1500 && madeAt) seen.maxNoteMs = Math.max(seen.maxNoteMs, clock.now - madeAt);
    if (clock.now > 1500 && text.endsWith('true}')) seen.pictures++;
    if ((unacknowledged += text.length) < ACK_EVERY) return;
    unacknowledged = 0;
    setTimeout(() => event$.next(ack), 50);
  }
  function send(text) {
    if (text.includes('Welcome')) return;
    freeAt = Math.max(freeAt, clock.now) + (text.length * 8000) / bitsPerSecond;
    seed = (seed * 16807) % 2147483647;
    arrivesAt = Math.max(arrivesAt, freeAt + 50 + (seed / 2147483647) ** 2 * jitterMs);
    // A page holds messages back while a finger is down, which here is just before each note.
    const liftsAt = Math.ceil((arrivesAt + 50) / 310) * 310 - 50;
    if (liftsAt - arrivesAt < holdMs) arrivesAt = liftsAt;
    setTimeout(arrive, Math.ceil(arrivesAt - clock.now), text);
  }
  const socket = { event$, buffered: 0, isStream: true, interleaves, send, refund() {} };
  link.attach({ ...socket, sendCompressed() {} }, {});

  let [isReady, hasPicture, note] = [true, false, undefined];
  for (; clock.now < 6500; clock.tick(1)) {
    hasPicture ||= clock.now % 33 === 0;
    if (clock.now % 310 === 0) note ??= { type: 'SetNote', id: 'l', note: String(clock.now) };
    if (!isReady) continue;
    const packets = note ? [note] : [];
    note = undefined;
    if (floodBytes) packets.push({ type: 'SetNote', id: 'f', note: 'x'.repeat(floodBytes) });
    if (hasPicture && !link.pictureSent$) {
      packets.push({ type: 'PutImage', id: 'picture-1', image });
      packets.push({ type: 'SetImageRefForElem', id: 'i', image: 'picture-1' });
      hasPicture = false;
    }
    if (packets.length === 0) continue;
    isReady = false;
    link.write(packets.map((each) => link.encode(each))).subscribe(() => (isReady = true));
  }
  clock.uninstall();
  return { maxNoteMs: seen.maxNoteMs, perSecond: seen.pictures / 5 };
}

const TWO_PARTS_MS = 132;

describe('a note beside a camera', () => {
  it('waits for one burst and not one picture over 2 Mbit/s, at little cost to the camera', () => {
    const [passing, waiting] = [film(2e6, true), film(2e6, false)];
    expect(passing.maxNoteMs).to.be.below(TWO_PARTS_MS + 50);
    expect(waiting.maxNoteMs).to.be.above(240);
    expect(passing.perSecond).to.be.above(waiting.perSecond * 0.85);
  });

  it('does so too while fingers make the page hold messages back', () => {
    const { maxNoteMs, perSecond } = film(2e6, true, { holdMs: 70 });
    expect(maxNoteMs).to.be.below(TWO_PARTS_MS + 50);
    expect(perSecond).to.be.above(4);
  });

  it('leaves room for the camera beside a flood of other notes', () => {
    const { maxNoteMs, perSecond } = film(2e6, true, { floodBytes: 3000 });
    expect(maxNoteMs).to.be.below(400);
    expect(perSecond).to.be.above(3.5);
  });

  for (const jitterMs of [0, 100, 400])
    it(`does not slow it on a fast link whose delay varies by ${jitterMs} ms`, () => {
      const [passing, waiting] = [true, false].map((each) => film(50e6, each, { jitterMs }));
      expect(passing.perSecond).to.be.above(waiting.perSecond * 0.95);
    });
});
