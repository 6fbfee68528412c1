// How each line of a chart is drawn, so that no two look alike.
import { toRgb } from '../../protocol/colors';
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

const distance = (a: string, b: string): number => {
  const [[x, y], [u, v]] = [hueOf(a), hueOf(b)];
  return Math.hypot(u - x, v - y);
};

/**
 * The first line that has no colour of its own gets the chart's. For each colour that is in use, the
 * one most like it is left out of those for the other lines.
 */
export function pensFor(
  ownColor: string,
  lines: readonly { readonly color?: string; readonly dashed?: boolean }[],
): Pen[] {
  const colors = [toHex(ownColor), ...COLORS];
  const leaveOut = (used: string, from: number): void => {
    const distances = colors.map((each, at) => (at < from ? Infinity : distance(each, used)));
    if (colors.length > 2) colors.splice(distances.indexOf(Math.min(...distances)), 1);
  };
  leaveOut(colors[0]!, 1);
  for (const { color } of lines) if (color) leaveOut(color, 0);
  let count = 0;
  return lines.map(({ color, dashed }) => {
    const at = color ? 0 : count++;
    const round = Math.floor(at / colors.length) + Number(dashed ?? false);
    return { color: color ?? colors[at % colors.length]!, dash: DASHES[round % DASHES.length]! };
  });
}

/** A piece of the line, as a CSS background. */
export function swatchOf({ color, dash }: Pen): string {
  let end = 0;
  const stops = dash.map((length, at) => `${at % 2 ? '#0000' : color} 0 ${(end += length)}px`);
  return stops.length > 0 ? `repeating-linear-gradient(90deg,${stops.join()})` : color;
}
