import './slider.css';
import { edit } from '../../client/edits';
import { formatExact, withUnit } from '../../protocol/figures';
import { nearestStep, shareOf } from '../../protocol/values';
import { h, setAttribute, setVariable } from '../rendering/dom';
import { createFault } from './fault';
import { onGesture } from '../input/gestures';
import { startDrag } from '../input/sending';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

/** The knob's centre stops this far from each end of the track. The style sheet agrees. */
const INSET_PX = 14;
const GRIP_PX = 22;
/** An input event this soon after a pointer's event comes from that pointer. */
const POINTED_MS = 50;

export const slider: Renderer<'slider'> = (model) => {
  // Keys and screen readers move the input. What pointers do to it is undone: it would jump at the
  // start of a scroll, and on iOS it follows only a finger on its knob.
  const input = h('input', { type: 'range' });
  const track = h('div.track', {}, input);
  const caption = createCaption();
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
    for (const name of ['min', 'max', 'step'] as const) setAttribute(input, name, node[name]);
    input.valueAsNumber = value;
    input.disabled = !node.enabled;
    // The program's figure is for the value that it knows of.
    const figure =
      (node.commits && value !== node.value ? undefined : node.figure) ??
      withUnit(formatExact(value, node.step), node.unit);
    caption.show(node.note, figure);
    setAttribute(input, 'aria-label', spokenName(node));
    setAttribute(input, 'aria-valuetext', figure);
    setAttribute(input, 'aria-orientation', node.direction);
    setVariable(track, 'filled', shareOf(value, node.min, node.max) || 0);
    el.classList.toggle('vertical', isVertical());
    fault.show(node.error);
  }

  /** How many pixels the knob can travel, and how far along them a pointer is. */
  function measure({ x, y }: PointerEvent): [length: number, at: number] {
    const { left, bottom, width, height } = track.getBoundingClientRect();
    const [length, at] = isVertical() ? [height, bottom - y] : [width, x - left];
    return [length - 2 * INSET_PX, at - INSET_PX];
  }

  function fromKnob(event: PointerEvent): number {
    const [{ value, min, max }, [length, at]] = [model.node, measure(event)];
    return at - shareOf(value, min, max) * length;
  }
  const isOnKnob = (down: PointerEvent): boolean => Math.abs(fromKnob(down)) <= GRIP_PX;

  const cutShort = onGesture(track, {
    takes: () => model.node.enabled && (isVertical() ? 'y' : 'x'),
    isOnKnob,
    begin(down) {
      const drag = startDrag(model);
      // A fader that is taken by its knob does not jump.
      const offset = isVertical() && isOnKnob(down) ? fromKnob(down) : 0;
      function move(event: PointerEvent): void {
        const [{ node }, [length, at]] = [model, measure(event)];
        const value = nearestStep(
          node,
          node.min + ((at - offset) / length) * (node.max - node.min),
        );
        if (value !== held && !node.commits) drag.move(value);
        held = value;
        update();
      }
      if (down.pointerType === 'mouse') move(down);
      return {
        move,
        end(isLift) {
          if (isLift && held === undefined) move(down);
          if (isLift && held !== undefined && model.node.commits)
            edit(model.screen, model.node, held);
          drag.end();
          held = undefined;
          update();
        },
      };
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
  input.oninput = ({ isTrusted }) => {
    if (isTrusted && !isKeyDown && performance.now() - pointedAt < POINTED_MS) return update();
    held = input.valueAsNumber;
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
