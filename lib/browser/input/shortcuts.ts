// Keys that press buttons. A button names its key in `aria-keyshortcuts`.
import { interrupt$ } from './gestures';

/** The button that each key is holding. By code, since Shift may change the key meanwhile. */
const held = new Map<string, Element>();

const NAVIGATION = /^(Arrow|Page|Home$|End$)/;

/** Whether the element that has the focus does something of its own with a key. */
function usesKey(focused: Element, key: string): boolean {
  if (focused.matches('[type=range], [type=radio]')) return NAVIGATION.test(key) || key === ' ';
  if (focused.matches('[type=checkbox], [type=color], [type=file], button, a'))
    return (key === ' ' || key === 'Enter') && focused.matches(':focus-visible');
  return focused.matches('input, textarea, select') || (focused as HTMLElement).isContentEditable;
}

/** What a finger could reach: not hidden, not on another page, not offline, not under a dialog. */
const isReachable = (face: Element): boolean => !face.closest('[hidden], [inert], [aria-disabled]');

addEventListener('keydown', (event) => {
  const { key, code } = event;
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (held.has(code)) return event.preventDefault();
  if (event.repeat || event.isComposing || event.defaultPrevented) return;
  if (hasModifier && !event.getModifierState('AltGraph')) return;
  const [focused] = event.composedPath();
  if (focused instanceof Element && usesKey(focused, key)) return;
  const name = key === ' ' ? 'Space' : key;
  const [face, another] = [...document.querySelectorAll('[aria-keyshortcuts]')].filter(
    (each) => each.getAttribute('aria-keyshortcuts') === name && isReachable(each),
  );
  // With two to choose from, as in the rows of a list, nobody knows which was meant.
  if (!face || another) return;
  event.preventDefault();
  held.set(code, face);
  face.dispatchEvent(new Event('shortcutdown'));
});

addEventListener('keyup', (event) => {
  const face = held.get(event.code);
  if (!face) return;
  event.preventDefault();
  held.delete(event.code);
  face.dispatchEvent(new Event('shortcutup'));
});

interrupt$.subscribe(() => held.clear());
