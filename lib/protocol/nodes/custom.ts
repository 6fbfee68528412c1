// The nodes of a widget that the program brings.
import * as t from 'io-ts';
import { Compound } from '../codecs';
import { node } from './node';

export const customNodes = [
  // `module` and `css` are the names of files, to fetch from `widget/NAME`. Its children are its state.
  node('custom', { module: t.string }, { css: t.string }),
  // Its value is any JSON. It is `enabled` if the page may set it.
  node('state', { key: t.string, value: Compound, enabled: t.boolean, notify: t.boolean }, {}),
] as const;
