// A reload loses the files that the page was sending, and so does a phone that ends the page while
// its camera is open. The tab remembers their names, so that the next page can say so.
import { say, translate } from '../../protocol/language';
import { remembered } from '../link/memory';
import { showLoss } from './transfers';

const stored = remembered('sessionStorage', 'uploads');
const names = new Map<object, string>();

/** One name on each line. An empty one stands for a chooser that is open. */
const store = (): void => stored.set(names.size > 0 ? [...names.values()].join('\n') : undefined);

/** Remembers a name until the function that this gives is called. */
export function markUnsent(name: string): () => void {
  const key = {};
  names.set(key, name);
  store();
  return () => void (names.delete(key) && store());
}

export const showNotSent = (files: readonly string[], reason: string): void =>
  showLoss(say('fileNotSent', { name: files.join(', '), reason: translate(reason) }));

const lost = stored.get()?.split('\n') ?? [];
store();
if (lost.some(Boolean)) showNotSent(lost.filter(Boolean), say('pageWasReloaded'));
else if (lost.length > 0) showLoss(say('reloadedWhileChoosing'));
