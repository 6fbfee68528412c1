// Fetches a widget's module and style sheet. What the network loses is asked for again.
import type { NodeOf } from '../../protocol/nodes';
import { urlOf } from '../rendering/dom';
import { createPart, type Part } from '../loading/parts';

/** A fault that another attempt would not mend is a result too. */
export type Loaded =
  { readonly exports: unknown; readonly css: string } | { readonly fault: unknown };

const NOT_ONE_FILE = 'A module must be one file, which imports no other.';

const parts = new Map<string, Part<Loaded>>();
let attempts = 0;

export const addressOf = (file: string): string => urlOf(`widget/${file}`);

/** Rejects if another attempt may do better. */
async function fetchText(file: string): Promise<string | undefined> {
  const response = await fetch(addressOf(file));
  if (response.ok) return response.text();
  if (response.status !== 404) throw new Error(`the server answered ${response.status}`);
}

function loaderOf({ module, css }: NodeOf<'custom'>): () => Promise<Loaded> {
  let query = '';
  let failures = 0;

  async function importModule(): Promise<{ exports: unknown } | { fault: unknown }> {
    const address = addressOf(module) + query;
    // A browser remembers that an import failed, so each further attempt has an address of its own.
    query = `?attempt=${++attempts}`;
    try {
      return { exports: (await import(address)) as unknown };
    } catch (fault) {
      // A browser has only this one error for a file that did not come, and for one that it imports.
      if (!(fault instanceof TypeError)) return { fault };
      if ((await fetchText(module)) === undefined) return { fault: 'Its module is not served.' };
      if (++failures < 2) return importModule();
      return {
        fault: /import|specifier|module/i.test(fault.message)
          ? `${fault.message} (${NOT_ONE_FILE})`
          : fault,
      };
    }
  }

  return async () => {
    const [imported, text] = await Promise.all([importModule(), css ? fetchText(css) : '']);
    return text === undefined ? { fault: 'Its css is not served.' } : { css: text, ...imported };
  };
}

/** All widgets with the same files share one. After a fault, the next to be shown starts anew. */
export function partFor(node: NodeOf<'custom'>): Part<Loaded> {
  const key = `${node.module} ${node.css}`;
  const known = parts.get(key);
  if (known && !('fault' in (known.state$.value.module ?? {}))) return known;
  const part = createPart(loaderOf(node));
  parts.set(key, part);
  return part;
}
