// The user's place on the page, which a browser forgets when an element is moved, hidden or inert.

/** Gives the function that puts the focus and the caret back where they are now. */
export function rememberFocus(): () => void {
  const element = document.activeElement;
  const field =
    element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement
      ? element
      : undefined;
  const { value, selectionStart = null, selectionEnd = null } = field ?? {};
  return () => {
    if (!(element instanceof HTMLElement) || element === document.activeElement) return;
    element.focus({ preventScroll: true });
    if (selectionStart !== null && field?.value === value)
      field?.setSelectionRange(selectionStart, selectionEnd);
  };
}

const touched = new Map<number, Element>();
addEventListener(
  'pointerdown',
  (down) => touched.set(down.pointerId, down.target as Element),
  true,
);
for (const type of ['pointerup', 'pointercancel'] as const)
  addEventListener(type, ({ pointerId }) => touched.delete(pointerId), true);

/** What has a finger on it, and then what has the focus. */
export const busyElements = (): Element[] => [
  ...touched.values(),
  document.activeElement ?? document.body,
];

const offsets = new WeakMap<Element, number>();
export const SCROLLERS = '.page, :is(.stack, .list):not(.flow), .lines, .scroller';
const scrollers = (root: Element): NodeListOf<HTMLElement> => root.querySelectorAll(SCROLLERS);

export function rememberScroll(root: Element): void {
  for (const each of scrollers(root)) if (each.clientHeight > 0) offsets.set(each, each.scrollTop);
}

export function restoreScroll(root: Element): void {
  for (const each of scrollers(root)) {
    const offset = offsets.get(each);
    if (offset && each.scrollTop === 0) each.scrollTop = offset;
    // A keyboard can scroll only what it can reach.
    if (each.matches('.flow, .scroller')) continue;
    if (each.querySelector(':is(button, input, select, textarea):enabled'))
      each.removeAttribute('tabindex');
    else each.tabIndex = 0;
  }
}
