import type * as Uqr from 'uqr';
import { printable } from '../protocol/errors';

export interface Banner {
  readonly name: string;
  /** The best first. */
  readonly urls: readonly string[];
  readonly tauAddress: string | undefined;
  readonly code: string | undefined;
  /** Whether pairing is on. */
  readonly pairs: boolean;
  readonly isSelfSigned: boolean;
}

/** The blocks stand for white, so a terminal with a light theme is told to draw them so. */
const whiteOnBlack = (line: string): string => `\x1b[97;40m${line}\x1b[0m`;

function drawQr(text: string): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a quiet server needs none
  const { renderUnicodeCompact } = require('uqr') as typeof Uqr;
  return renderUnicodeCompact(text, { border: 2 }).split('\n');
}

export function formatBanner(
  { name, urls, tauAddress, code, pairs, isSelfSigned }: Banner,
  hasColor: boolean,
): string {
  const [best, ...others] = urls;
  const qr = best ? drawQr(best) : [];
  const row = (label: string, text: string | undefined): string[] =>
    text ? [`${label.padEnd(14)}${text}`] : [];
  const lines = [
    printable(name),
    ...(best ? ['', ...(hasColor ? qr.map(whiteOnBlack) : qr)] : []),
    '',
    ...row('Browser', best),
    ...others.flatMap((url) => row('  or', url)),
    ...row('TAU app', pairs && !code ? undefined : tauAddress),
    ...(code || pairs
      ? row('Pairing code', code ?? 'off')
      : row('Pairing', 'off: whoever can reach this address can use it')),
    ...(isSelfSigned
      ? row('Certificate', 'self-signed: each browser will ask once whether to go on')
      : []),
  ];
  return `\n${lines.map((line) => line && `  ${line}`).join('\n')}\n`;
}
