import './slider.css';
import { edit } from '../../client/edits';
import { setFittedText } from '../rendering/fit';
import { formatExact, withUnit } from '../../protocol/figures';
import { ascending, nearestStep, nextStep, shareOf } from '../../protocol/values';
import { h, setAttribute, setText, setVariable } from '../rendering/dom';
import { createFault } from './fault';
import { type Gesture, onGesture } from '../input/gestures';
import { startDrag } from '../input/sending';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

/** The knob's centre stops this far from each end of the track. The style sheet agrees. */
const INSET_PX = 14;
/** How far from the middle of a knob, or of a fader's rail, a finger is still on it. */
const GRIP_PX = 22;
/** An input event this soon after a pointer's event comes from that pointer. */
const POINTED_MS = 50;

const createLine = (): HTMLElement => h('span', { className: 'fitted unbroken' });

function fitted(line: HTMLElement, text?: string): HTMLElement {
  setFittedText(line, text);
  return line;
}

export const slider: Renderer<'slider'> = (model) => {
  // Keys and screen readers move the input. What pointers do to it is undone: it would jump at the
  // start of a scroll, and on iOS it follows only a finger on its knob.
  const input = h('input', { type: 'range' });
  const bubble = h('span.bubble', { ariaHidden: 'true' });
  const track = h('div.track', {}, input, bubble);
  const caption = createCaption();
  const [name, reading] = [createLine(), createLine()];
  const fault = createFault(input);
  const el = h('div', {}, caption.el, track, fault.el);
  /** Where a finger or a key has the knob. It has the last word until it is lifted. */
  let held: number | undefined;
  let isKeyDown = false;
  let pointedAt = -Infinity;

  const isVertical = (): boolean => model.node.direction === 'vertical';

  function update(): void {
    const { node } = model;
    if (!node.enabled) cutShort();
    const value = held ?? node.value;
    const { min, max, step } = ascending(node);
    setAttribute(input, 'min', min);
    setAttribute(input, 'max', max);
    // The input would round a value that is between two steps, and a key would then skip one.
    setAttribute(input, 'step', nearestStep(node, value) === value ? step : 'any');
    input.valueAsNumber = value;
    input.disabled = !node.enabled;
    const number = withUnit(formatExact(value, step), node.unit);
    // The program's figure is for the value that it knows of, so the one under way shows at the knob.
    const isAhead = node.commits && value !== node.value && node.figure !== undefined;
    const figure = node.figure ?? number;
    if (isVertical()) caption.show(fitted(name, node.note), fitted(reading, figure));
    else caption.show(node.note, figure);
    setText(bubble, isAhead ? number : '');
    setAttribute(input, 'aria-label', spokenName(node));
    setAttribute(input, 'aria-valuetext', isAhead ? number : figure);
    setAttribute(input, 'aria-orientation', node.direction);
    setVariable(track, 'filled', shareOf(value, min, max) || 0);
    el.classList.toggle('vertical', isVertical());
    fault.show(node.error);
  }

  /** The value at a pointer, which may be past the ends, and how much one pixel is worth. */
  function measure({ x, y }: PointerEvent): { value: number; perPixel: number } {
    const { min, max } = ascending(model.node);
    const { left, bottom, width, height } = track.getBoundingClientRect();
    const [length, at] = isVertical() ? [height, bottom - y] : [width, x - left];
    const perPixel = (max - min) / (length - 2 * INSET_PX);
    return { value: min + (at - INSET_PX) * perPixel, perPixel };
  }

  /** A fader's box may be far wider than its rail. */
  function isOnRail({ x }: PointerEvent): boolean {
    const { left, width } = track.getBoundingClientRect();
    const knobWidth = parseFloat(getComputedStyle(track, '::after').width);
    return !isVertical() || Math.abs(x - left - width / 2) <= Math.max(GRIP_PX, knobWidth / 2);
  }

  function knobValue(): number {
    const { min, max } = ascending(model.node);
    return Math.max(min, Math.min(max, model.node.value));
  }

  function isOnKnob(down: PointerEvent): boolean {
    const { value, perPixel } = measure(down);
    return isOnRail(down) && Math.abs(value - knobValue()) <= GRIP_PX * perPixel;
  }

  function begin(down: PointerEvent, isOnKnob: boolean): Gesture {
    const drag = startDrag(model);
    // A knob that is taken does not jump, and sends nothing until it reaches another step. A finger
    // has gone some way before it drags sideways, and the knob then catches up with it.
    const isRelative = isOnKnob && (isVertical() || down.pointerType === 'mouse');
    const offset = isRelative ? measure(down).value - knobValue() : 0;
    const start = isOnKnob ? nearestStep(model.node, knobValue()) : undefined;
    function move(event: PointerEvent): void {
      const value = nearestStep(model.node, measure(event).value - offset);
      if (value === (held ?? start)) return;
      if (!model.node.commits) drag.move(value);
      held = value;
      update();
    }
    if (down.pointerType === 'mouse') move(down);
    return {
      move,
      end(isLift) {
        if (isLift && held !== undefined && model.node.commits)
          edit(model.screen, model.node, held);
        drag.end();
        held = undefined;
        update();
      },
    };
  }

  const cutShort = onGesture(track, {
    takes(down) {
      if (!model.node.enabled) return false;
      if (!isVertical()) return 'x';
      // Up and down is also how a page scrolls, so a finger drags a fader only by its knob.
      if (!down || down.pointerType === 'mouse' || isOnKnob(down)) return 'y';
      return isOnRail(down) && 'tap';
    },
    isOnKnob,
    begin,
    tap(down) {
      if (!down) return;
      held = nearestStep(model.node, measure(down).value);
      send();
    },
  });
  track.onmousedown = (event) => {
    event.preventDefault();
    input.focus({ preventScroll: true });
  };

  function send(): void {
    if (held !== undefined) edit(model.screen, model.node, held);
    held = undefined;
    update();
  }
  for (const type of ['touchstart', 'touchmove', 'touchend', 'mousedown', 'mousemove', 'mouseup'])
    track.addEventListener(type, () => (pointedAt = performance.now()), {
      capture: true,
      passive: true,
    });
  /** From between two steps. An arrow key then moves the input by a hundredth of its range. */
  function stepTowards(wanted: number): number {
    const [{ node }, from] = [model, knobValue()];
    const next = nextStep(node, from, wanted > from ? 1 : -1);
    const reach = Math.max(Math.abs(next - from), Math.abs(node.max - node.min) / 99);
    return Math.abs(wanted - from) > reach ? nearestStep(node, wanted) : next;
  }
  input.oninput = ({ isTrusted }) => {
    if (isTrusted && !isKeyDown && performance.now() - pointedAt < POINTED_MS) return update();
    held = input.step === 'any' ? stepTowards(input.valueAsNumber) : input.valueAsNumber;
    if (isKeyDown && model.node.commits) update();
    else send();
  };
  input.onkeydown = () => void (isKeyDown = true);
  input.onkeyup = input.onblur = () => {
    if (isKeyDown) send();
    isKeyDown = false;
  };

  return { el, update, destroy: cutShort };
};
