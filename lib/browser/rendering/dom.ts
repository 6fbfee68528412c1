// Text only ever enters the page as text nodes and properties, so it cannot become markup.

type Tags = HTMLElementTagNameMap;

/** Makes an element. `selector` is its tag, and then its class if it has one: `div.card`. */
export function h<T extends keyof Tags>(
  selector: T | `${T}.${string}`,
  props: Partial<Omit<Tags[T], 'style'>> = {},
  ...children: (Node | string)[]
): Tags[T] {
  const [tag = '', ...classes] = selector.split('.');
  const element = document.createElement(tag as T);
  if (classes.length > 0) element.className = classes.join(' ');
  Object.assign(element, props).append(...children);
  return element;
}

/** Keeps the text node, which is cheaper than making one, and does nothing if nothing has changed. */
export function setText(element: HTMLElement, text = ''): void {
  const node = element.firstChild;
  if (!node || text === '') element.textContent = text;
  else if (node.nodeValue !== text) node.nodeValue = text;
}

/** Sets an attribute, or removes it. */
export function setAttribute(
  element: Element,
  name: string,
  value: string | number | undefined,
): void {
  if (value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, String(value));
}

/** Sets a custom property, or removes it. */
export function setVariable(
  element: HTMLElement,
  name: string,
  value: string | number | undefined,
): void {
  element.style.setProperty(`--${name}`, value === undefined ? null : String(value));
}

/** Gives a box the height that the program has asked for, if any, in place of its share. */
export function setHeight(element: HTMLElement, pixels: number | undefined): void {
  element.classList.toggle('sized', pixels !== undefined);
  setVariable(element, 'tall', pixels && `${pixels}px`);
}

let ids = 0;
export const uniqueId = (): string => `id-${++ids}`;

export { setChildren } from './children';
export { urlOf } from '../loading/url';

/** Adds to the page's style sheet. */
export function addStyle(css: string): void {
  const sheet = document.styleSheets[0];
  sheet?.insertRule(`@media all{${css}}`, sheet.cssRules.length);
}

/** Safari on a phone or tablet, or any other browser there. */
export const isIos = CSS.supports('-webkit-touch-callout', 'none');
