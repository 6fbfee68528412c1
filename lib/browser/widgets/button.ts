import type { Subscription } from 'rxjs';
import { click } from '../../client/edits';
import { h, setAttribute } from '../dom';
import { setFittedText } from '../fit';
import { interrupt$, keepHolding, onPress } from '../gestures';
import { setFill } from '../look';
import { createPicture } from '../img';
import { type Renderer, spokenName } from '../widget';

/** A click event this soon after a pointer was lifted belongs to that pointer. */
const ECHO_MS = 400;

export const button: Renderer<'button'> = (model) => {
  const { screen } = model;
  const text = h('span.fitted');
  const face = h('button.face', { type: 'button' }, text);
  let picture: ReturnType<typeof createPicture> | undefined;
  let holding: Subscription | undefined;
  let pressed: { id: string; note: string; by: 'pointer' | 'key' } | undefined;
  let liftedAt = -Infinity;

  function press(by: 'pointer' | 'key'): void {
    const { id, note, holdable } = model.node;
    pressed = { id, note, by };
    face.classList.add('pressed');
    if (!holdable) return;
    screen.send({ type: 'Hold', id, phase: 'down' });
    holding = keepHolding(model);
    holding.add(interrupt$.subscribe(release));
    holding.add(() => screen.send({ type: 'Hold', id, phase: 'up' }));
  }

  function release(): void {
    face.classList.remove('pressed');
    holding?.unsubscribe();
    pressed = holding = undefined;
  }

  function activate(): void {
    const faulty = click(screen, model.node);
    if (faulty)
      document
        .querySelector<HTMLElement>(`[data-id="${CSS.escape(faulty.id)}"] :is(input, textarea)`)
        ?.focus();
  }

  // Clicks come from pointers themselves: a browser makes none for a second finger or a long press.
  const cutShort = onPress(face, () => {
    if (!model.node.enabled) return undefined;
    release();
    press('pointer');
    return {
      move({ clientX: x, clientY: y }) {
        const { left, right, top, bottom } = face.getBoundingClientRect();
        if (x < left || x > right || y < top || y > bottom) release();
      },
      end(isLift) {
        const isClick = isLift && pressed;
        release();
        if (!isClick) return;
        // Leaving a field ends its composition, so its last word is sent before the click.
        face.focus({ preventScroll: true });
        activate();
      },
    };
  });
  function abandon(): void {
    cutShort();
    release();
  }
  face.onpointerup = ({ timeStamp }) => (liftedAt = timeStamp);
  // The click that follows a touch would land on whatever is under the finger by then.
  face.addEventListener('touchend', (event) => event.cancelable && event.preventDefault());
  face.onclick = ({ timeStamp }) => {
    if (timeStamp - liftedAt > ECHO_MS) activate();
    liftedAt = -Infinity;
  };
  face.onkeydown = (event) => {
    if (event.key !== ' ' && event.key !== 'Enter') return;
    liftedAt = -Infinity;
    if (!event.repeat && !pressed) press('key');
    else if (model.node.holdable) event.preventDefault();
  };
  face.onkeyup = ({ key }) => (key === ' ' || key === 'Enter') && release();
  // Another finger's tap takes the focus too, and that must not end this one's press.
  face.onblur = () => pressed?.by === 'key' && release();

  return {
    el: h('div', {}, face),
    update() {
      const { node } = model;
      const isAnother =
        pressed && pressed.id !== node.id && (holding || pressed.note !== node.note);
      if (isAnother || !node.enabled || node.visible === false) abandon();
      setFittedText(text, node.note);
      setAttribute(face, 'aria-label', node.note ? undefined : spokenName(node));
      face.disabled = !node.enabled;
      face.classList.toggle('holdable', node.holdable === true);
      setFill(face, 'tone', node.background);
      setFill(face, 'pressed', node.pressedBackground);
      if (node.image !== undefined && !picture) face.prepend((picture = createPicture(model)).el);
      picture?.update();
    },
    destroy() {
      abandon();
      picture?.destroy();
    },
  };
};
