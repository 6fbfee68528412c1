import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './hooks';

/** Shows its `count`, raises it at a click, echoes messages, and leaves its model in `window.models`. */
export const COUNTER = join(__dirname, '../fixtures/widgets/counter.mjs');

/** A file that lasts as long as the current test. */
export function fileWith(text, name = 'widget.js') {
  const folder = tempFolder();
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
