// Bundles the page: a core, which goes inside its HTML, and a file for each `import()` in its source.
const { readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { build } = require('esbuild');

const browser = join(__dirname, '../lib/browser');

const target = ['es2022', 'chrome105', 'firefox121', 'safari15.5'];
const common = {
  absWorkingDir: browser,
  outdir: 'out',
  bundle: true,
  minify: true,
  write: false,
  target,
  // RxJS's default build is ES5, which is larger.
  conditions: ['es2015'],
};

const bundleOne = async (options) => (await build({ ...common, ...options })).outputFiles[0].text;

/** Makes every part depend on all of main.ts, so that esbuild keeps the core in one chunk. */
const parts = {
  name: 'parts',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { namespace: 'part', path: join(resolveDir, path) } : undefined,
    );
    onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
      contents: `import './main'; export * from ${JSON.stringify(path)};`,
      resolveDir: browser,
    }));
    // In this package, a file that exports nothing would be taken for CommonJS, which is larger.
    onLoad({ filter: /browser.main\.ts$/, namespace: 'file' }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nexport {};`,
      loader: 'ts',
    }));
  },
};

/** A style sheet that a script imports travels inside that script. */
const styles = {
  name: 'styles',
  setup({ onLoad }) {
    onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const css = (await bundleOne({ entryPoints: [path] })).trim();
      return {
        contents: `import { addStyle } from './rendering/dom'; addStyle(${JSON.stringify(css)});`,
        resolveDir: browser,
      };
    });
  },
};

/**
 * Gives each file an index of RxJS with only the names that it mentions. Through the whole index,
 * operators that only parts use would land in the core: 3.6 kB, gzipped.
 */
const rxjsFiles = {
  name: 'rxjs-files',
  setup({ onResolve, onLoad }) {
    const resolveDir = join(__dirname, '../node_modules/rxjs/dist/esm');
    const index = readFileSync(join(resolveDir, 'index.js'), 'utf8').split('\n');
    onResolve({ filter: /^rxjs$/ }, ({ importer }) => ({ namespace: 'rxjs', path: importer }));
    onLoad({ filter: /./, namespace: 'rxjs' }, ({ path }) => {
      const imports = readFileSync(path, 'utf8').match(/\{[^{}]*\}(?= from 'rxjs')/g) ?? [];
      const names = new Set(imports.join().match(/\w+/g));
      const isUsed = (line) =>
        /\{.*\}/
          .exec(line)?.[0]
          .match(/\w+/g)
          .some((name) => names.has(name));
      return { contents: index.filter(isUsed).join('\n'), resolveDir };
    });
  },
};

/** The packages that have code in a chunk. */
const packagesIn = ({ inputs }) => [
  ...new Set(
    Object.keys(inputs).flatMap(
      (path) => /.*node_modules\/((?:@.+?\/)?.+?)\//.exec(path)?.[1] ?? [],
    ),
  ),
];

/** The licence of such a package asks for a notice to go with its code. */
function notice(name) {
  const manifest = join(__dirname, '../node_modules', name, 'package.json');
  const { license, author = 'its contributors' } = JSON.parse(readFileSync(manifest, 'utf8'));
  return `/*! Includes ${name}, ${license}, (c) ${author.name ?? author.replace(/ *[<(].*/, '')} */`;
}

/** Splits the page into ES modules, and names each after its source if no other has that name. */
async function split() {
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: ['main.ts'],
    format: 'esm',
    splitting: true,
    metafile: true,
    plugins: [parts, styles, rxjsFiles],
  });
  const chunks = new Map();
  const names = new Set(['main.js', 'worker.js', 'chunk.js']);
  for (const { path, text } of outputFiles) {
    const file = basename(path);
    const output = metafile.outputs[`out/${file}`];
    const isCore = 'main.ts' in output.inputs;
    if (file === 'main.js' && !isCore) continue;
    const plain = file.replace(/-\w+\.js$/, '.js');
    const name = isCore ? 'main.js' : names.has(plain) ? file : plain;
    names.add(name);
    const needs = output.imports.filter(({ kind }) => kind === 'import-statement');
    chunks.set(file, {
      name,
      text,
      needs: needs.map((each) => basename(each.path)),
      packages: packagesIn(output),
    });
  }
  return chunks;
}

/**
 * Turns a chunk into the function that lib/browser/loading/loader.ts runs. As ES modules, the chunks could
 * not import a core that is inline, and a browser would never fetch again one that had failed.
 * An export is read once, so the page's source has no `export let`.
 */
function toFactory({ text }, chunks) {
  const nameOf = (file) => chunks.get(file).name;
  const withNeeds = (file) => [...chunks.get(file).needs.flatMap(withNeeds), nameOf(file)];
  const toFetch = (file) => [...new Set(withNeeds(file))].filter((name) => name !== 'main.js');
  const body = text
    .replace(
      /\bimport\("\.\/([\w.-]+)"\)/g,
      (_, file) => `importPart(${JSON.stringify(toFetch(file))})`,
    )
    .replace(
      /\bimport(?:\{([\w$, ]*)\}from)?"\.\/([\w.-]+)"/g,
      (_, names, file) =>
        `${names ? `const{${names.replaceAll(' as ', ':')}}=` : ''}useChunk("${nameOf(file)}")`,
    )
    .replace(
      /\bexport\{([\w$, ]*)\}/,
      (_, names) => `return{${names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}}`,
    );
  return `(useChunk, importPart) => {${body}}`;
}

async function link(chunk, chunks) {
  const factory = toFactory(chunk, chunks);
  const isCore = chunk.name === 'main.js';
  const contents = isCore
    ? `import { start } from './loading/loader'; start(${factory});`
    : `export default ${factory};`;
  const code = await bundleOne({
    stdin: { contents, resolveDir: browser },
    format: isCore ? 'iife' : 'esm',
    banner: { js: chunk.packages.map(notice).join('') + (isCore ? '"use strict";' : '') },
  });
  return [chunk.name, code];
}

/** Gives the page's files by name, as text or, for a PNG, as base64; and the packages in them. */
async function bundle() {
  const [chunks, style, worker] = await Promise.all([
    split(),
    bundleOne({ entryPoints: ['main.css'] }),
    bundleOne({ entryPoints: ['worker.js'] }),
  ]);
  const all = [...chunks.values()];
  const files = {
    ...Object.fromEntries(await Promise.all(all.map((chunk) => link(chunk, chunks)))),
    'main.css': style,
    'worker.js': worker,
    'icon.png': readFileSync(join(browser, 'icon.png'), 'base64'),
  };
  return { files, packages: [...new Set(all.flatMap(({ packages }) => packages))] };
}

module.exports = { bundle };
