// The style in which a terminal is writing. Anser reads the codes, and this writes their sum as one.
import Anser from 'anser';

const DECORATIONS: Partial<Record<Anser.DecorationName, number>> = {
  bold: 1,
  dim: 2,
  italic: 3,
  underline: 4,
  reverse: 7,
  strikethrough: 9,
};

/** Anser lacks the form with colons: `38:2::r:g:b` for a colour, and `4:3` for a kind of underline. */
function withoutColons(parameter: string): string[] {
  const [code = '', mode, ...rest] = parameter.split(':');
  if (mode === undefined) return [code];
  if (code === '4') return [mode === '0' ? '24' : '4'];
  return code === '38' || code === '48' ? [code, mode, ...rest.slice(-3)] : [];
}

/** Anser would read the numbers in an underline's colour as styles. */
const UNDERLINE_COLOR = /(?<![34]8;(?:5;|2;(?:\d*;){0,2}))\b58;(?:5;\d*|2(?:;\d*){3})/g;

function addUp(style: string, parameters: string): string {
  const known = parameters.replace(UNDERLINE_COLOR, '59').split(';').flatMap(withoutColons);
  if (known.length === 0) known.push('59');
  const anser = new Anser();
  if (style) anser.processChunkJson(style.slice(2), {}, true);
  const { fg, bg, decorations } = anser.processChunkJson(`${known.join(';')}m`, {}, true);
  const color = (code: number, rgb: string | null): string[] =>
    rgb ? [`${code};2;${rgb.replace(/, ?/g, ';')}`] : [];
  const codes = [
    ...new Set(decorations.flatMap((name) => DECORATIONS[name] ?? []).sort()),
    ...color(38, fg),
    ...color(48, bg),
  ];
  return codes.length > 0 ? `\x1b[0;${codes.join(';')}m` : '';
}

const MAX_SUMS = 500;
/** A program uses few styles, and Anser is slow to read one. */
const sums = new Map<string, string>();

/** The style after a style code with these parameters. Plain text has the empty style. */
export function restyle(style: string, parameters: string): string {
  const key = style + parameters;
  const sum = sums.get(key) ?? addUp(style, parameters);
  if (sums.size >= MAX_SUMS) sums.clear();
  sums.set(key, sum);
  return sum;
}
