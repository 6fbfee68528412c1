// Dialogs and questions, one over another. They are not the browser's own modal ones, which would
// bury toasts and the Reconnect button, and which close at a second Escape whatever the page says.
import { h } from '../rendering/dom';
import { interrupt$ } from '../input/gestures';
import { catchBack } from './navigation';
import { linkState$ } from '../link/state';
import { rememberFocus } from '../rendering/place';
import './modal.css';

interface Layer {
  readonly veil: HTMLElement;
  readonly dismiss: () => void;
  /** Puts the focus back where it was when this opened. */
  restoreFocus: () => void;
}

const layers: Layer[] = [];
/**
 * On Android, Back goes to a CloseWatcher first. The history will not do there: Chrome skips all of
 * a page's steps once it has added one without a tap, so the second Back would leave the panel.
 */
const { CloseWatcher } = (/Android/.test(navigator.userAgent) ? window : {}) as {
  CloseWatcher?: new () => EventTarget & { destroy(): void };
};
let watcher: { destroy(): void } | undefined;
let resumeFocus: (() => void) | undefined;

/** Gives whether there was one. */
function dismissTop(): boolean {
  const top = layers.at(-1);
  if (linkState$.value === 'online') top?.dismiss();
  return top !== undefined;
}

/** Leaves only the topmost usable, and not even that while the link is down. */
function settle(): void {
  const state = linkState$.value;
  for (const part of document.querySelectorAll<HTMLElement>('.shell > *'))
    part.inert = layers.length > 0;
  for (const { veil } of layers) {
    veil.inert = state !== 'online' || veil !== layers.at(-1)?.veil;
    veil.hidden = state === 'pair';
  }
  watchBack();
}

function watchBack(): void {
  watcher?.destroy();
  watcher = undefined;
  if (layers.length === 0) return;
  if (!CloseWatcher) return catchBack(dismissTop);
  const made = (watcher = new CloseWatcher());
  made.addEventListener('close', () => (dismissTop(), watchBack()));
}

function createVeil(dialog: HTMLDialogElement): HTMLElement {
  const veil = h('div.veil', {}, dialog);
  // The click that follows a touch would land on whatever is under the finger by then.
  veil.addEventListener('touchend', (event) => {
    if (event.target === veil && event.cancelable) event.preventDefault();
  });
  return veil;
}

/**
 * Shows a dialog over all else, and gives the function that takes it away. `dismiss` is called at
 * Escape and at the back gesture, and need not close it. `first` gets the focus, unless the user
 * is typing: keys that were meant for a field must not answer.
 */
export function openModal(
  dialog: HTMLDialogElement,
  dismiss: () => void,
  first: HTMLElement | null,
): () => void {
  const isTyping = document.activeElement?.matches('.field :is(input, textarea)');
  const layer = { veil: createVeil(dialog), dismiss, restoreFocus: rememberFocus() };
  interrupt$.next();
  layers.push(layer);
  document.body.append(layer.veil);
  Object.assign(dialog, { open: true, ariaModal: 'true', tabIndex: -1 });
  settle();
  for (const each of [dialog, isTyping ? null : first]) each?.focus({ preventScroll: true });

  return () => {
    const at = layers.indexOf(layer);
    layers.splice(at, 1);
    layer.veil.remove();
    settle();
    const above = layers[at];
    if (above) above.restoreFocus = layer.restoreFocus;
    else layer.restoreFocus();
  };
}

linkState$.subscribe((state) => {
  if (state !== 'online' && layers.length > 0) resumeFocus ??= rememberFocus();
  settle();
  if (state !== 'online') return;
  resumeFocus?.();
  resumeFocus = undefined;
});

addEventListener('keydown', ({ key, repeat, isComposing, defaultPrevented }) => {
  // A watcher hears Escape too.
  if (key === 'Escape' && !watcher && !repeat && !isComposing && !defaultPrevented) dismissTop();
});
