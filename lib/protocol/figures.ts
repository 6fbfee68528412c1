// Numbers as people read them. The page imports this, so it stays free of io-ts.

/** A readout's figure as people read it: to `digits` decimals, or to at most two. */
export function formatFigure(value: number | string | undefined, digits?: number): string {
  if (typeof value !== 'number') return value ?? '–';
  if (digits !== undefined) return value.toFixed(digits);
  return String(Number(Math.abs(value) < 1 ? value.toPrecision(2) : value.toFixed(2)));
}

export const withUnit = (figure: string, unit: string | undefined): string =>
  !unit || unit === '%' || unit === '°' ? figure + (unit ?? '') : `${figure} ${unit}`;
