import './pad.css';
import type { Subscription } from 'rxjs';
import { edit } from '../../client/edits';
import { say } from '../../protocol/language';
import { CENTRE, type Point } from '../../protocol/values';
import { h, setAttribute, setVariable } from '../rendering/dom';
import { createFault } from './fault';
import { type Gesture, interrupt$, onGesture } from '../input/gestures';
import { keepHolding, startDrag } from '../input/sending';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

const toAxis = (value: number): number =>
  Math.round(Math.max(-1, Math.min(1, value)) * 1000) / 1000 + 0;

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};
const KEY_STEP = 0.1;

export const pad: Renderer<'pad'> = (model) => {
  const caption = createCaption();
  // A keyboard and a screen reader meet the pad as two sliders.
  const axis = (): HTMLInputElement =>
    h('input.unseen', { type: 'range', min: '-1', max: '1', step: String(KEY_STEP) });
  const [across, up] = [axis(), axis()];
  const knob = h('div.knob');
  const range = h('div.range', {}, knob);
  const surface = h('div.tile', { role: 'group' }, range, across, up);
  const fault = createFault(across);
  up.setAttribute('aria-describedby', fault.el.id);
  let isDragging = false;
  let keyHold: Subscription | undefined;

  function show({ x, y }: Point): void {
    setVariable(surface, 'x', (across.valueAsNumber = x));
    setVariable(surface, 'y', (up.valueAsNumber = y));
  }

  function set(point: Point): void {
    edit(model.screen, model.node, point);
    show(point);
  }

  /** Where a pointer is, on axes that may go past their ends. */
  function pointAt({ x, y }: PointerEvent): Point {
    const { left, top, width, height } = range.getBoundingClientRect();
    return { x: ((x - left) / width) * 2 - 1, y: 1 - ((y - top) / height) * 2 };
  }

  function begin(down: PointerEvent, isOnKnob: boolean): Gesture {
    // A knob that is taken does not jump.
    const [from, start] = isOnKnob ? [pointAt(down), model.node.value] : [CENTRE, CENTRE];
    const drag = startDrag(model);
    const holding = model.node.spring ? keepHolding(model) : undefined;
    function moveTo(point: Point): void {
      drag.move(point);
      show(point);
    }
    function move(event: PointerEvent): void {
      const { x, y } = pointAt(event);
      moveTo({ x: toAxis(start.x + x - from.x), y: toAxis(start.y + y - from.y) });
    }
    isDragging = true;
    if (!isOnKnob) move(down);
    return {
      move,
      end() {
        isDragging = false;
        holding?.unsubscribe();
        if (holding) moveTo(CENTRE);
        drag.end();
      },
    };
  }
  const cutShort = onGesture(surface, {
    takes: () => model.node.enabled && (model.node.spring ? 'stick' : 'xy'),
    isOnKnob: ({ target }) => target === knob,
    begin,
    tap: (down) => down && begin(down, false).end(true),
  });

  function releaseKeys(): void {
    if (!keyHold) return;
    keyHold.unsubscribe();
    keyHold = undefined;
    set(CENTRE);
  }
  surface.oninput = () => set({ x: across.valueAsNumber, y: up.valueAsNumber });
  surface.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { value, spring } = model.node;
    if (spring && !keyHold) (keyHold = keepHolding(model)).add(interrupt$.subscribe(releaseKeys));
    set({ x: toAxis(value.x + arrow.x * KEY_STEP), y: toAxis(value.y + arrow.y * KEY_STEP) });
  };
  surface.onkeyup = releaseKeys;
  surface.addEventListener('focusout', releaseKeys);

  function abandon(): void {
    cutShort();
    releaseKeys();
  }
  return {
    el: h('div', {}, caption.el, surface, fault.el),
    update() {
      const { node } = model;
      if (!node.enabled) abandon();
      caption.show(node.note);
      setAttribute(surface, 'aria-label', spokenName(node));
      setAttribute(across, 'aria-label', say('padAcross', { name: spokenName(node) }));
      setAttribute(up, 'aria-label', say('padUp', { name: spokenName(node) }));
      across.disabled = up.disabled = !node.enabled;
      surface.classList.toggle('spring', node.spring);
      if (!isDragging) show(node.value);
      fault.show(node.error);
    },
    destroy: abandon,
  };
};
