// Has esbuild split the page into ES modules: the core, one for each `import()`, and those they share.
const { existsSync, readFileSync } = require('node:fs');
const { basename, join, resolve } = require('node:path');
const { build } = require('esbuild');

const browser = join(__dirname, '../lib/browser');

const target = ['es2022', 'chrome105', 'firefox121', 'safari15.5'];
const common = {
  absWorkingDir: browser,
  outdir: 'out',
  bundle: true,
  minify: true,
  write: false,
  charset: 'utf8',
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
  },
};

/**
 * Finds our own modules. esbuild would go by package.json, take one that exports nothing for
 * CommonJS, and make all that it imports start late, after other chunks have read the exports.
 */
const sources = {
  name: 'sources',
  setup({ onResolve }) {
    onResolve({ filter: /^[./]|^[A-Z]:/ }, ({ path, resolveDir }) => {
      const stem = resolve(resolveDir, path).replace(/\.[jt]s$/, '');
      const found = [`${stem}.ts`, join(stem, 'index.ts')].find(existsSync);
      return found ? { path: found } : undefined;
    });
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

/** On the page the table of words starts empty, and each file adds those that it uses. */
const words = {
  name: 'words',
  setup({ onLoad }) {
    onLoad({ filter: /protocol.words\.ts$/ }, () => ({
      contents: 'export const WORDS = pageWords;',
    }));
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
const packagesIn = ({ inputs }) =>
  Object.keys(inputs).flatMap((path) => /.*node_modules\/((?:@.+?\/)?.+?)\//.exec(path)?.[1] ?? []);

/** Gives the chunks by name, the core first. One that is imported has that module's path as `entry`. */
async function split() {
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: ['./main.ts'],
    format: 'esm',
    splitting: true,
    metafile: true,
    plugins: [parts, sources, styles, words, rxjsFiles],
  });
  const chunks = outputFiles.flatMap(({ path, text }) => {
    const name = basename(path);
    const output = metafile.outputs[`out/${name}`];
    const { entryPoint, exports, imports, inputs } = output;
    // This one only imports the core.
    if (entryPoint === 'main.ts') return [];
    const needs = imports.filter(({ kind }) => kind === 'import-statement');
    return {
      name,
      text,
      exports,
      entry: entryPoint,
      isCore: 'main.ts' in inputs,
      needs: needs.map((each) => basename(each.path)),
      packages: packagesIn(output),
    };
  });
  chunks.sort((a, b) => b.isCore - a.isCore);
  return new Map(chunks.map((chunk, id) => [chunk.name, { ...chunk, id }]));
}

module.exports = { browser, bundleOne, split };
