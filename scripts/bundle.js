// Bundles the page: a core, which goes inside its HTML, and a few files that it fetches when needed.
// esbuild splits the page into chunks at each `import()`. A chunk travels in the file that is named
// after the folder of what was imported, and runs only when that is imported.
const { readFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { browser, bundleOne, split } = require('./split');

/** Folders that share a file with another. Any other folder has a file of its own. */
const JOINED = { client: 'link', input: 'widgets', rendering: 'widgets', shell: 'widgets' };

/** What most panels use one of. These come in a small file, without the rest of their folder. */
const COMMON =
  /[\\/](button|checkbox|choices|field|gauge|gestures|progress|readout|select|slider)\.js$/;

function fileOf({ entry }) {
  if (COMMON.test(entry)) return 'common';
  const folder = basename(dirname(entry));
  return JOINED[folder] ?? folder;
}

/** The licence of a package asks for a notice to go with its code. */
function notice(name) {
  const manifest = join(__dirname, '../node_modules', name, 'package.json');
  const { license, author = 'its contributors' } = JSON.parse(readFileSync(manifest, 'utf8'));
  return `/*! Includes ${name}, ${license}, (c) ${author.name ?? author.replace(/ *[<(].*/, '')} */`;
}

const packagesIn = (chunks) => [...new Set(chunks.flatMap(({ packages }) => packages))];

/** Stands in for another chunk. An export is read once, so the page's source has no `export let`. */
const standIn = ({ id, exports }) =>
  `const all = useChunk(${id}), read = (name) => all[name];` +
  exports.map((name) => `export const ${name} = /* @__PURE__ */ read('${name}');`).join('');

/**
 * Turns a chunk into the function that lib/browser/loading/loader.ts runs. As ES modules, the chunks
 * could not import a core that is inline, and a browser would not fetch again one that had failed.
 */
async function toFunction(chunk, chunks) {
  const link = ({ onResolve, onLoad }) => {
    onResolve({ filter: /./ }, ({ kind, path }) => {
      const other = chunks.get(basename(path));
      return kind === 'dynamic-import'
        ? { external: true, path: `part:${[other.id, ...other.files].join('/')}` }
        : { namespace: 'chunk', path: other.name };
    });
    onLoad({ filter: /./, namespace: 'chunk' }, ({ path }) => ({
      contents: path === chunk.name ? chunk.text : standIn(chunks.get(path)),
    }));
  };
  const names = chunk.exports.join();
  const code = await bundleOne({
    stdin: { contents: `import { ${names} } from '${chunk.name}'; provide({ ${names} });` },
    format: 'esm',
    plugins: [{ name: 'link', setup: link }],
  });
  // esbuild has no way to put another function in the place of `import()`.
  return `(provide) => {${code.replaceAll('import("part:', 'importPart("')}}`;
}

/** The words whose keys some code mentions. */
const wordsIn = (code, words) => words.filter(([key]) => code.includes(`"${key}"`));

/** The code of one file. A chunk that several files need is in each, and the loader runs it once. */
async function toFile(name, members, words) {
  const table = members.map(({ id, code }) => `${id}: ${code}`).join();
  const file = `(useChunk, importPart, pageWords) => (
    Object.assign(pageWords, ${JSON.stringify(Object.fromEntries(wordsIn(table, words)))}), {${table}})`;
  const isCore = name === 'main';
  const contents = isCore
    ? `import { start } from './loading/loader'; start(${file});`
    : `export default ${file};`;
  const code = await bundleOne({
    stdin: { contents, resolveDir: browser },
    format: isCore ? 'iife' : 'esm',
    banner: { js: packagesIn(members).map(notice).join('') + (isCore ? '"use strict";' : '') },
  });
  return [`${name}.js`, code];
}

async function readWords() {
  const code = await bundleOne({ entryPoints: ['../protocol/words.ts'], format: 'esm' });
  const { WORDS } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return Object.entries(WORDS);
}

/** Gives the chunks of each file, and notes on each part the `files` that it needs. */
function pack(chunks) {
  const [core, ...others] = chunks.values();
  const withNeeds = (chunk) =>
    chunk === core ? [] : [chunk, ...chunk.needs.flatMap((name) => withNeeds(chunks.get(name)))];
  const parts = others.filter(({ entry }) => entry);
  // Every control needs the code for presses. It is 8 kB gzipped, so it is in one file only.
  const presses = new Set(withNeeds(parts.find(({ entry }) => entry.endsWith('gestures.js'))));
  const files = new Map([['main', new Set([core])]]);
  for (const part of parts) {
    part.files = new Set();
    for (const chunk of withNeeds(part)) {
      const name = presses.has(chunk) ? 'common' : fileOf(part);
      part.files.add(name);
      files.set(name, (files.get(name) ?? new Set()).add(chunk));
    }
  }
  return files;
}

async function bundleScripts() {
  const [chunks, words] = await Promise.all([split(), readWords()]);
  const all = [...chunks.values()];
  const files = pack(chunks);
  await Promise.all(all.map(async (chunk) => (chunk.code = await toFunction(chunk, chunks))));

  const inCore = wordsIn(all[0].code, words);
  const otherWords = words.filter((word) => !inCore.includes(word));
  const scripts = await Promise.all(
    [...files].map(([name, own]) => toFile(name, [...own], name === 'main' ? inCore : otherWords)),
  );
  return { scripts: Object.fromEntries(scripts), packages: packagesIn(all) };
}

/** Gives the page's files by name, as text or, for a PNG, as base64; and the packages in them. */
async function bundle() {
  const [{ scripts, packages }, style, worker] = await Promise.all([
    bundleScripts(),
    bundleOne({ entryPoints: ['main.css'] }),
    bundleOne({ entryPoints: ['worker.js'] }),
  ]);
  const files = {
    ...scripts,
    'main.css': style,
    'worker.js': worker,
    'icon.png': readFileSync(join(browser, 'icon.png'), 'base64'),
  };
  return { files, packages };
}

module.exports = { bundle };
