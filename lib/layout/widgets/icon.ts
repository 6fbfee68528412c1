import { loadPicture } from '../../picture';
import type { Rule } from '../rules';

/**
 * An SVG picture, drawn in the colour of the text beside it: SVG text, or the path, `file:` URL or
 * bytes of an SVG file. Only its shape counts, not its own colours.
 *
 * @example
 * ```ts
 * const dot: Icon = '<svg viewBox="0 0 24 24"><circle cx="12" cy="12" r="8"/></svg>';
 * ```
 */
export type Icon = string | URL | Uint8Array;

export const iconRule: Rule = {
  expects: 'an SVG picture',
  mode: 'picture',
  read(input) {
    try {
      const picture = loadPicture(input);
      return picture.isVector ? picture : undefined;
    } catch {
      // It fails again when it is about to be sent, and is then reported with its cause.
      return input;
    }
  },
};
