import type { Pixels, Size } from './types';

/** Visits each stored pixel that lies under new pixel `index`, with its share of that pixel. */
function under(
  index: number,
  from: number,
  to: number,
  visit: (stored: number, share: number) => void,
): void {
  const [start, end] = [(index * from) / to, ((index + 1) * from) / to];
  for (let stored = Math.floor(start); stored < end; stored++) {
    visit(stored, (Math.min(end, stored + 1) - Math.max(start, stored)) / (end - start));
  }
}

/**
 * Each new pixel is the mean of the area that it covers, so thin lines neither vanish nor form
 * patterns. Colours count by their alpha, or those of clear pixels would show at the edges.
 */
export function shrink(pixels: Pixels, { width, height }: Size): Pixels {
  if (width === pixels.width && height === pixels.height) return pixels;
  const source = pixels.data;
  const data = new Uint8ClampedArray(width * height * 4);
  const row = new Float64Array(pixels.width * 4);
  const sum = new Float64Array(4);

  function addRow(y: number, share: number): void {
    for (let at = 0, from = y * row.length; at < row.length; at += 4, from += 4) {
      const alpha = (source[from + 3] ?? 0) * share;
      for (let part = 0; part < 3; part++) {
        row[at + part] = (row[at + part] ?? 0) + (source[from + part] ?? 0) * alpha;
      }
      row[at + 3] = (row[at + 3] ?? 0) + alpha;
    }
  }

  function addColumn(x: number, share: number): void {
    for (let part = 0; part < 4; part++) {
      sum[part] = (sum[part] ?? 0) + (row[x * 4 + part] ?? 0) * share;
    }
  }

  for (let y = 0, at = 0; y < height; y++) {
    row.fill(0);
    under(y, pixels.height, height, addRow);
    for (let x = 0; x < width; x++, at += 4) {
      sum.fill(0);
      under(x, pixels.width, width, addColumn);
      const alpha = sum[3] ?? 0;
      for (let part = 0; part < 3; part++) data[at + part] = (sum[part] ?? 0) / (alpha || 1);
      data[at + 3] = alpha;
    }
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}
