// Runs the chunks that scripts/bundle.js makes: the core at once, and a part when it is imported.
import { urlOf } from './url';

/** Runs a chunk's code, and gives its exports. */
type Factory = (
  useChunk: (name: string) => unknown,
  importPart: (names: string[]) => Promise<unknown>,
) => unknown;

const factories = new Map<string, Factory>();
const modules = new Map<string, unknown>();
const attempts = new Map<string, number>();

function run(name: string): unknown {
  if (!modules.has(name)) modules.set(name, factories.get(name)?.(run, importPart));
  return modules.get(name);
}

async function fetchChunk(name: string): Promise<void> {
  if (factories.has(name)) return;
  const attempt = attempts.get(name) ?? 0;
  attempts.set(name, attempt + 1);
  // A browser remembers that an import failed, so each attempt has an address of its own.
  const query = `?build=${document.documentElement.dataset.build}&attempt=${attempt}`;
  const chunk: unknown = await import(urlOf(name + query)).catch(() => {
    throw new Error(`the browser did not get ${name}, or could not read it`);
  });
  factories.set(name, (chunk as { default: Factory }).default);
}

/** What `import()` becomes. The last name is the part's, and the others are chunks that it needs. */
async function importPart(names: string[]): Promise<unknown> {
  await Promise.all(names.map(fetchChunk));
  return names.map(run).pop();
}

export function start(core: Factory): void {
  factories.set('main.js', core);
  run('main.js');
}
