// The theme, and the props that every element has.
import type { LayoutNode, LayoutTree } from '../../protocol/nodes';
import { toRgb } from '../../protocol/colors';
import { h, setAttribute, setVariable } from './dom';

const channels = (color: string): number[] => toRgb(color).map((part) => part / 255);

/** As WCAG defines it. */
function luminance(rgb: number[]): number {
  const [r = 0, g = 0, b = 0] = rgb.map((c) =>
    c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/** On a colour that is lighter than this, black is easier to read than white. */
const MIDDLE = 0.179;

/** Sets a colour, and black or white for the text on it, whichever is easier to read. */
export function setFill(element: HTMLElement, name: string, color: string | undefined): void {
  setVariable(element, name, color);
  setVariable(
    element,
    `on-${name}`,
    color && (luminance(channels(color)) > MIDDLE ? '#000' : '#fff'),
  );
}

/** The nearest shade of a colour that can be read as text on the page. */
export function legible(color: string, isDark: boolean): string {
  let rgb = channels(color);
  while (isDark ? luminance(rgb) < 0.3 : luminance(rgb) > 0.15)
    rgb = rgb.map((c) => c + (Number(isDark) - c) * 0.05);
  const hex = rgb.map((c) => (256 + Math.round(c * 255)).toString(16).slice(1));
  return `#${hex.join('')}`;
}

/** Black looks muddy on a colour such as teal, so that is shaded until white can be read on it. */
function asFill(color: string): string {
  const light = luminance(channels(color));
  return light > MIDDLE && light < 0.32 ? legible(color, false) : color;
}

export const COMMON_PROPS = new Set(['visible', 'weight', 'tone', 'color', 'size', 'align']);

/** The style sheet's flex-grow for a weight of 1. Shares that add up to less than 1 leave room unused. */
const SHARE = 1000;

export function applyCommon(element: HTMLElement, node: LayoutNode): void {
  element.hidden = node.visible === false;
  for (const name of ['tone', 'size', 'align'] as const)
    setAttribute(element, `data-${name}`, node[name]);
  setFill(element, 'tone', node.color);
  element.classList.toggle('colored', node.color !== undefined);
  element.style.flexGrow = node.weight === undefined ? '' : String(node.weight * SHARE);
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const themeColor = document.head.appendChild(h('meta', { name: 'theme-color' }));
let current: LayoutTree['theme'];

/** Raised on `window` after a change, for what draws on a canvas. */
export const THEME_EVENT = 'theme';

export function applyTheme(theme: LayoutTree['theme']): void {
  const { accent, mode = 'auto', font } = (current = theme) ?? {};
  const root = document.documentElement;
  const isDark = mode === 'auto' ? prefersDark.matches : mode === 'dark';
  setAttribute(root, 'data-mode', isDark ? 'dark' : 'light');
  setAttribute(root, 'data-font', font);
  setFill(root, 'accent', accent && asFill(accent));
  setVariable(root, 'accent-ink', accent && legible(accent, isDark));
  themeColor.content = getComputedStyle(root).getPropertyValue('--page');
  dispatchEvent(new Event(THEME_EVENT));
}

prefersDark.addEventListener('change', () => applyTheme(current));
