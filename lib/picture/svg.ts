import type { Image } from '../protocol/server-packets';
import type { Forms } from './types';
import { asUtf8Document, findRoot, type Root } from './xml';

export const isMarkup = (text: string): boolean => /^\s*</.test(text);

/** SVG copied from a web page does without these, but an `<img>` then shows nothing. */
function missingNamespaces(text: string, { attributes }: Root): string {
  let missing = '';
  if (!attributes.includes('xmlns')) missing += ' xmlns="http://www.w3.org/2000/svg"';
  if (text.includes('xlink:') && !attributes.includes('xmlns:xlink')) {
    missing += ' xmlns:xlink="http://www.w3.org/1999/xlink"';
  }
  return missing;
}

export function svgForms(markup: string): Forms {
  const given = asUtf8Document(markup);
  const root = findRoot(given);
  if (!root || !/(^|:)svg$/.test(root.name)) throw new Error('it does not start with an <svg> tag');
  if (!root.isClosed) throw new Error(`the SVG is cut short: it has no </${root.name}>`);
  if (given.includes('CommandEnd')) {
    throw new Error('it holds "CommandEnd", which ends a TAU packet; remove that word');
  }
  const text =
    given.slice(0, root.nameEnd) + missingNamespaces(given, root) + given.slice(root.nameEnd);
  const image: Image = { format: 'svg', text };
  return {
    isVector: true,
    browserBytes: Buffer.byteLength(JSON.stringify(text)),
    forBrowser: () => image,
  };
}
