// The style in which a terminal is writing. Anser keeps track of it, and this writes it as one code.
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

/** Gives a function that takes the parameters of each style code, and gives the code for the sum. */
export function createPen(): (parameters: string) => string {
  const anser = new Anser();
  return (parameters) => {
    const known = parameters.replace(UNDERLINE_COLOR, '59').split(';').flatMap(withoutColons);
    if (known.length === 0) known.push('59');
    const { fg, bg, decorations } = anser.processChunkJson(`${known.join(';')}m`, {}, true);
    const color = (code: number, rgb: string | null): string[] =>
      rgb ? [`${code};2;${rgb.replace(/, ?/g, ';')}`] : [];
    const codes = [
      ...decorations.flatMap((name) => DECORATIONS[name] ?? []).sort(),
      ...color(38, fg),
      ...color(48, bg),
    ];
    return codes.length > 0 ? `\x1b[0;${codes.join(';')}m` : '';
  };
}
