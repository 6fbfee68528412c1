// How each line of a chart is drawn, so that no two look alike.
import { toRgb } from '../../protocol/values';
import { h } from '../rendering/dom';

export interface Pen {
  /** As `#rrggbb`. */
  readonly color: string;
  /** The lengths of dashes and gaps in turn, in pixels. */
  readonly dash: readonly number[];
}

/** Each stands out on a light page and on a dark one. */
const COLORS = [
  '#dd7412',
  '#12a085',
  '#dc559f',
  '#9a62e6',
  '#8f9400',
  '#7f8899',
  '#e0393e',
  '#2f86ee',
];
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];

const canvas = h('canvas').getContext('2d');

/** A canvas gives any colour back as `#rrggbb`. */
function toHex(color: string): string {
  if (!canvas) return color;
  canvas.fillStyle = color;
  return canvas.fillStyle;
}

/** Where a colour is on the colour wheel, whatever its lightness. Grey is the centre. */
function hueOf(color: string): [number, number] {
  const [r = 0, g = 0, b = 0] = toRgb(color);
  const [x, y] = [r - (g + b) / 2, (g - b) * 0.866];
  const length = Math.max(60, Math.hypot(x, y));
  return [x / length, y / length];
}

/** The first line has the chart's own colour, and the colour most like that one is left out. */
export function pensFor(ownColor: string, count: number): Pen[] {
  const first = toHex(ownColor);
  const [x, y] = hueOf(first);
  const distances = COLORS.map(hueOf).map(([u, v]) => Math.hypot(u - x, v - y));
  const nearest = distances.indexOf(Math.min(...distances));
  const colors = [first, ...COLORS.filter((_, at) => at !== nearest)];
  return Array.from({ length: count }, (_, at) => ({
    color: colors[at % colors.length] ?? first,
    dash: DASHES[Math.floor(at / colors.length) % DASHES.length] ?? [],
  }));
}
