/** Red, green and blue as `#rrggbb`. */
export const toHex = (rgb: readonly unknown[]): string =>
  `#${rgb.map((part) => Number(part).toString(16).padStart(2, '0')).join('')}`;

export const toRgb = (hex: string): number[] =>
  [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
