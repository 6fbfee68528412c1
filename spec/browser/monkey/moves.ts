// What the monkey does. A move is given a control, and says whether it was to count or not. It is
// judged by what the page saw: on a busy machine a move may come out as another, and is let go.
import { setTimeout } from 'node:timers/promises';

const CALM_MS = 650;
/** A finger that pauses for longer may have come to hold. */
const PAUSE_MS = 150;

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isOffKnob = ({ knob }, point) => !knob || distance(knob, point) > 48;
/** Where nothing scrolls, any touch is a hold or a drag on these. */
const waits = ({ kind, scrolls }) => scrolls || (kind !== 'hold' && kind !== 'pad');
const isKind =
  (...kinds) =>
  ({ kind, isUsable }) =>
    isUsable && kinds.includes(kind);

const anywhere = ({ box }, random) => ({
  x: box.x + box.width * random(0.1, 0.9),
  y: box.y + box.height * random(0.2, 0.8),
});
const onKnob = ({ knob }, random) => ({ x: knob.x + random(-9, 9), y: knob.y + random(-9, 9) });
function onRail(control, random) {
  const point = anywhere(control, random);
  return control.kind === 'fader' ? { ...point, x: control.knob.x + random(-9, 9) } : point;
}

const wasSwift = ({ control, pauseMs }, point) =>
  pauseMs < PAUSE_MS && (!control || (waits(control) && isOffKnob(control, point)));
const wasCalm = ({ control, calmMs, isDisturbed }, aimedAt) =>
  calmMs > 600 && !isDisturbed && control?.isUsable && control.name === aimedAt.name;
const hasKnobStayed = ({ control }, { knob }) =>
  !knob || (control?.knob !== undefined && distance(control.knob, knob) < 1);

const calmly = (touch) => async (hand, point, control) => {
  await setTimeout(CALM_MS);
  await touch(hand, point, control);
};
const counts = (press, _, control) =>
  wasCalm(press, control) && hasKnobStayed(press, control) && 'count';
/** Whatever the place showed a moment ago, the press was aimed at that. */
const isHasty = ({ otherMs, control }) => otherMs < 400 && control && 'do nothing';

/**
 * `suits` picks the controls, `aim` the point, and `allows` may turn that down. `judge` is given the
 * last press, and says what it must do, if that is certain.
 */
export const MOVES = {
  scroll: {
    suits: waits,
    aim: anywhere,
    allows: isOffKnob,
    touch(hand, point) {
      const dy = hand.random(60, 200) * (point.y > hand.height / 2 ? -1 : 1);
      return hand.stroke(point, dy * hand.random(-0.3, 0.3), dy, 300);
    },
    judge: (press, point) => wasSwift(press, point) && 'do nothing',
  },

  'touch that stops a fling': {
    suits: ({ scrolls }) => scrolls,
    aim: anywhere,
    allows: isOffKnob,
    async touch(hand, point) {
      await hand.stroke(point, 0, point.y > hand.height / 2 ? -170 : 170, 40);
      await setTimeout(60);
      await hand.press(point);
    },
    judge: ({ scrolledMs }) => scrolledMs < 50 && 'do nothing',
  },

  brush: {
    suits: (control) => waits(control) && control.kind !== 'pad',
    aim: anywhere,
    allows: isOffKnob,
    touch(hand, point) {
      const [angle, length] = [hand.random(0, 2 * Math.PI), hand.random(14, 20)];
      return hand.stroke(point, length * Math.cos(angle), length * Math.sin(angle), 80);
    },
    judge: (press, point) => wasSwift(press, point) && 'do nothing',
  },

  'resting thumb': {
    suits: isKind('tap', 'slider', 'fader', 'pad'),
    aim: anywhere,
    touch: (hand, point) => hand.press(point, 1200),
    judge: ({ control }) => !/hold|other/.test(control?.kind) && 'do nothing',
  },

  'touch on a knob': {
    suits: isKind('slider', 'fader', 'pad'),
    aim: onKnob,
    touch: (hand, point) => hand.press(point),
    judge: (press, _, control) => hasKnobStayed(press, control) && 'do nothing',
  },

  'second tap': {
    suits: isKind('tap'),
    aim: anywhere,
    touch: calmly(async (hand, point) => {
      await hand.press(point);
      await setTimeout(hand.random(60, 250));
      await hand.press(point);
    }),
    judge: isHasty,
  },

  'tap just after a change': {
    suits: (control, hand) => hand.disturb && isKind('tap', 'hold', 'slider')(control),
    aim: anywhere,
    async touch(hand, point) {
      await setTimeout(300);
      hand.disturb(hand.random);
      await setTimeout(hand.random(50, 330));
      await hand.press(point);
    },
    judge: (press) => press.scrolledMs > 600 && isHasty(press),
  },

  'calm tap': {
    suits: isKind('tap', 'slider', 'fader', 'pad'),
    aim: onRail,
    allows: isOffKnob,
    touch: calmly((hand, point) => hand.press(point)),
    judge: (press, ...rest) => press.pauseMs < 300 && counts(press, ...rest),
  },

  'calm hold': {
    suits: isKind('hold'),
    aim: anywhere,
    touch: calmly((hand, point) => hand.press(point, 400)),
    judge: counts,
  },

  'calm drag': {
    suits: isKind('slider', 'fader', 'pad'),
    aim: onKnob,
    touch: calmly((hand, point, { kind, box }) => {
      const [dx, dy] = [box.x + box.width / 2 - point.x, box.y + box.height / 2 - point.y];
      if (kind === 'slider') return hand.stroke(point, (dx < 0 ? -0.4 : 0.4) * box.width, 4, 300);
      return hand.stroke(point, 4, (dy < 0 ? -0.4 : 0.4) * box.height, 300);
    }),
    judge: (press, ...rest) => counts({ ...press, isDisturbed: false }, ...rest),
  },
};
