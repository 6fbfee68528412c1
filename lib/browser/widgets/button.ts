import { click } from '../../client/clicks';
import { commit } from '../../client/edits';
import { h, setAttribute } from '../rendering/dom';
import { focusFaulty } from './fault';
import { setFittedText } from '../rendering/fit';
import { type Gesture, interrupt$, onGesture } from '../input/gestures';
import { createIcon } from './icon';
import type { createPicture } from './img';
import { setFill } from '../rendering/look';
import { createPart } from '../loading/parts';
import { keepHolding } from '../input/sending';
import { type Renderer, spokenName } from '../rendering/widget';

const pictures = createPart(() => import('./img.js'));
const shortcuts = createPart(() => import('../input/shortcuts.js'));

export const button: Renderer<'button'> = (model) => {
  const { screen } = model;
  const text = h('span.fitted');
  const isLink = model.node.href !== undefined;
  const face: HTMLElement = isLink
    ? h('a.face', { target: '_blank', rel: 'noopener noreferrer', role: 'link' }, text)
    : h('button.face', { type: 'button' }, text);
  const el = h('div', {}, face);
  let picture: ReturnType<typeof createPicture> | undefined;
  let addingPicture: Promise<void> | undefined;
  let isDestroyed = false;
  let icon: ReturnType<typeof createIcon> | undefined;
  let byKey: Gesture | undefined;
  let holders = 0;
  let letGo: (() => void) | undefined;
  let shownId = model.node.id;

  const isUsable = ({ enabled, busy, href } = model.node): boolean =>
    enabled && !busy && href !== '';

  /** A finger and a key may hold it at once, and the last to leave lets go. */
  function hold(): Gesture | undefined {
    const { id, holdable } = model.node;
    if (!holdable) return undefined;
    if (holders++ === 0) {
      commit(screen);
      screen.send({ type: 'Hold', id, phase: 'down' });
      const holding = keepHolding(model);
      holding.add(() => screen.send({ type: 'Hold', id, phase: 'up' }));
      letGo = () => holding.unsubscribe();
    }
    return { end: () => --holders === 0 && letGo?.() };
  }

  function activate(): void {
    // A menu closes at this.
    el.dispatchEvent(new Event('activate', { bubbles: true }));
    focusFaulty(click(screen, model.node));
  }

  function pressKey(): void {
    if (byKey || !isUsable()) return;
    const held = hold();
    const watching = interrupt$.subscribe(releaseKey);
    face.classList.add('pressed');
    byKey = {
      end() {
        face.classList.remove('pressed');
        watching.unsubscribe();
        held?.end(true);
      },
    };
  }
  function releaseKey(): void {
    byKey?.end(true);
    byKey = undefined;
  }

  // A link is left to the browser, which opens a tab only for a click of its own.
  const cutShort = isLink
    ? undefined
    : onGesture(face, {
        takes: () => isUsable() && (model.node.holdable ? 'hold' : 'tap'),
        begin: hold,
        tap() {
          // Leaving a field ends its composition, so its last word is sent before the click.
          face.focus({ preventScroll: true });
          activate();
        },
      });
  if (isLink) face.onclick = () => void (isUsable() && activate());
  face.onkeydown = (event) => {
    if (event.key !== 'Enter' && (event.key !== ' ' || isLink)) return;
    if (!event.repeat) pressKey();
    else if (model.node.holdable) event.preventDefault();
  };
  face.onkeyup = ({ key }) => (key === ' ' || key === 'Enter') && releaseKey();
  face.onblur = releaseKey;
  // Raised by shortcuts.ts.
  face.addEventListener('shortcutdown', () => (pressKey(), isLink ? face.click() : activate()));
  face.addEventListener('shortcutup', releaseKey);

  async function addPicture(): Promise<void> {
    const { createPicture } = await pictures.load(model.node.id);
    if (isDestroyed) return;
    face.prepend((picture = createPicture(model)).el);
    picture.update();
  }

  function abandon(): void {
    cutShort?.();
    releaseKey();
  }

  return {
    el,
    update() {
      const { node } = model;
      if (shownId !== node.id || !node.enabled || node.visible === false) abandon();
      shownId = node.id;
      setFittedText(text, node.note);
      setAttribute(face, 'aria-label', node.note ? undefined : spokenName(node));
      // A busy button is not disabled, or it would lose the focus.
      if (!isLink) face.toggleAttribute('disabled', !node.enabled);
      setAttribute(face, 'aria-disabled', isUsable() ? undefined : 'true');
      setAttribute(face, 'aria-busy', node.busy ? 'true' : undefined);
      setAttribute(face, 'href', node.enabled && node.href ? node.href : undefined);
      setAttribute(face, 'aria-keyshortcuts', node.shortcut === ' ' ? 'Space' : node.shortcut);
      if (node.shortcut) void shortcuts.load(node.id);
      face.classList.toggle('holdable', node.holdable === true);
      face.classList.toggle('urgent', node.expires === false);
      setFill(face, 'tone', node.background);
      setFill(face, 'pressed', node.pressedBackground);
      if (node.image !== undefined) void (addingPicture ??= addPicture());
      picture?.update();
      if (node.icon !== undefined && !icon) text.before((icon = createIcon(screen)).el);
      icon?.show(node.icon);
      const hasIcon = node.icon !== undefined;
      setAttribute(el, 'data-icon', hasIcon ? String(node.iconOnly ?? 'auto') : undefined);
      setAttribute(face, 'title', hasIcon ? node.note : undefined);
    },
    destroy() {
      isDestroyed = true;
      abandon();
      picture?.destroy();
    },
  };
};
