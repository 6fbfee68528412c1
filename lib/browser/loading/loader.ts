// Runs the chunks that scripts/bundle.js makes: the core at once, and a part when it is imported.
import { urlOf } from './url';

/** A chunk's code, which calls `provide` with its exports. */
type Chunk = (provide: (exports: unknown) => void) => void;

/** What a file holds. It adds the words that it uses, and gives its chunks by their numbers. */
type File = (
  useChunk: (id: number) => unknown,
  importPart: (path: string) => Promise<unknown>,
  words: object,
) => Record<number, Chunk>;

/** One try to fetch a file, and the parts that wait for it. */
interface Attempt {
  readonly number: number;
  readonly parts: Set<number>;
  readonly done: Promise<void>;
  hasFailed?: boolean;
}

const words = {};
const chunks: Record<number, Chunk> = {};
const modules = new Map<number, unknown>();
const fetched = new Set<string>();
const attempts = new Map<string, Attempt>();

function run(id: number): unknown {
  if (!modules.has(id)) chunks[id]?.((exports) => modules.set(id, exports));
  return modules.get(id);
}

const add = (file: File): void => void Object.assign(chunks, file(run, importPart, words));

function fetchFile(name: string, number: number): Attempt {
  // A browser remembers that an import failed, so each attempt has an address of its own.
  const url = urlOf(`${name}.js?build=${document.documentElement.dataset.build}&attempt=${number}`);
  const done = (import(url) as Promise<{ default: File }>).then(
    (file) => (add(file.default), void fetched.add(name)),
    () => {
      attempt.hasFailed = true;
      throw new Error(`the browser did not get ${name}.js, or could not read it`);
    },
  );
  const attempt: Attempt = { number, parts: new Set(), done };
  return attempt;
}

function need(name: string, part: number): Promise<void> {
  let attempt = attempts.get(name);
  // A part that asks again has given up on the last attempt.
  if (!attempt || attempt.hasFailed || attempt.parts.has(part))
    attempts.set(name, (attempt = fetchFile(name, attempt ? attempt.number + 1 : 0)));
  attempt.parts.add(part);
  return attempt.done;
}

/** What `import()` becomes. The path is a chunk's number and the files that it needs: `7/lists/common`. */
async function importPart(path: string): Promise<unknown> {
  const [number, ...names] = path.split('/');
  const id = Number(number);
  await Promise.all(names.filter((name) => !fetched.has(name)).map((name) => need(name, id)));
  return run(id);
}

export function start(core: File): void {
  add(core);
  run(0);
}
