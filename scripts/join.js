// The build's last step. It joins the modules in dist/ into a few files, since finding and reading
// each on its own took a fifth of a program's start. Each module is in one file, so there is one
// TauError.
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join, relative, sep } = require('node:path');
const { build, buildSync } = require('esbuild');

const dist = join(__dirname, '../dist');
const ENTRY_POINTS = ['index', 'testing/index', 'store/index'];
const COMMAND = 'cli/main';

/**
 * What a program does not need in order to listen. Each of these is loaded, with all that only it
 * needs, when one of its exports is first used. That takes a fifth off the CPU of a start.
 */
const LATER = [
  'connection/app',
  'connection/connection',
  'connection/for-connection',
  'connection/session',
  'history/saving',
  'layout/terminal/shared-log',
  'layout/terminal/terminal',
  'picture/index',
  'scene/forms/index',
  'server/routes',
  'server/tau-handshake',
  'transport/browser-link',
  'transport/page-content',
];

/** Each file holds these modules and what they require, unless a file before it does. */
const FILES = {
  library: ['index'],
  'library-store': ['store/index'],
  'library-later': LATER,
  'library-tools': ['testing/index', COMMAND],
};

const OPTIONS = {
  absWorkingDir: dist,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  write: false,
};

const write = (path, lines) => writeFileSync(join(dist, path), `${lines.join('\n')}\n`);
const nameOf = (path) => path.replaceAll(sep, '/').replace(/\.js$/, '');

/** The file of each module. */
function placeModules() {
  const entryPoints = Object.values(FILES).flatMap((names) => names.map((name) => `./${name}.js`));
  const { inputs } = buildSync({
    ...OPTIONS,
    entryPoints,
    outdir: 'none',
    metafile: true,
  }).metafile;
  const places = new Map(LATER.map((name) => [name, 'library-later']));
  function place(name, file) {
    places.set(name, file);
    for (const { path, external } of inputs[`${name}.js`].imports)
      if (!external && !places.has(nameOf(path))) place(nameOf(path), file);
  }
  for (const [file, names] of Object.entries(FILES)) for (const name of names) place(name, file);
  return places;
}

const places = placeModules();

/** The code by which the file `from` gets a module. */
const load = (name, from) =>
  `require('${from.includes('/') ? '..' : '.'}/${places.get(name)}.js')['${name}']()`;

/** Puts a reference in the place of each module that another file holds. */
const references = (file) => ({
  name: 'references',
  setup(build) {
    build.onResolve({ filter: /^\.\/library/ }, () => ({ external: true }));
    // One `require` for the whole file. One in each module adds 3 ms to a start.
    build.onResolve({ filter: /^rxjs$/ }, ({ path, namespace }) =>
      namespace === 'once' ? { external: true } : { path, namespace: 'once' },
    );
    build.onLoad({ filter: /./, namespace: 'once' }, () => ({
      contents: "module.exports = require('rxjs');",
    }));
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const name = nameOf(relative(dist, path));
      if (places.get(name) === file) return undefined;
      // TypeScript's output reads an import's name at each use, and not when it is imported.
      const value = LATER.includes(name)
        ? `new Proxy({}, { get: (_, key) => ${load(name, file)}[key] })`
        : load(name, file);
      return { contents: `module.exports = ${value};` };
    });
  },
});

async function writeFile(file) {
  const contents = [...places.keys()]
    .filter((name) => places.get(name) === file)
    .map((name) => `exports['${name}'] = () => require('./${name}.js');`)
    .join('\n');
  const stdin = { contents, resolveDir: dist };
  const { outputFiles } = await build({ ...OPTIONS, stdin, plugins: [references(file)] });
  write(`${file}.js`, ["'use strict';", outputFiles[0].text]);
}

async function main() {
  for (const file of Object.keys(FILES)) await writeFile(file);

  for (const path of ENTRY_POINTS) {
    // One by one, because `import` finds the names by reading the file.
    const names = Object.keys(require(join(dist, path)));
    write(`${path}.js`, [
      "'use strict';",
      "Object.defineProperty(exports, '__esModule', { value: true });",
      `const entry = ${load(path, path)};`,
      ...names.map((name) => `exports.${name} = entry.${name};`),
    ]);
    // TypeScript 6 loads Node's types only when it is asked to.
    const declarations = readFileSync(join(dist, `${path}.d.ts`), 'utf8');
    write(`${path}.d.ts`, ['/// <reference types="node" />', declarations.trimEnd()]);
  }
  write('panel.schema.json', [JSON.stringify(require(join(dist, 'data/schema')).panelSchema())]);
  write(`${COMMAND}.js`, ['#!/usr/bin/env node', `${load(COMMAND, COMMAND)};`]);

  const kept = [...ENTRY_POINTS, COMMAND, ...Object.keys(FILES)].map((path) => join(`${path}.js`));
  for (const file of readdirSync(dist, { recursive: true }))
    if (file.endsWith('.js') && !kept.includes(file)) rmSync(join(dist, file));
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
