// The build's last step. It joins the modules in dist/ into one file, library.js, since finding and
// reading each on its own took a fifth of a program's start. Each entry point runs only the modules
// that it needs, and they share the rest, so there is one TauError.
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const dist = join(__dirname, '../dist');
const ENTRY_POINTS = ['index', 'testing/index', 'store/index'];
const COMMAND = 'cli/main';
const KEPT = [...ENTRY_POINTS, COMMAND];

const write = (path, lines) => writeFileSync(join(dist, path), `${lines.join('\n')}\n`);
const load = (path) => `require('${path.includes('/') ? '..' : '.'}/library.js')['${path}']()`;

const { outputFiles } = buildSync({
  stdin: {
    contents: KEPT.map((path) => `exports['${path}'] = () => require('./${path}');`).join('\n'),
    resolveDir: dist,
  },
  absWorkingDir: dist,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  write: false,
});
write('library.js', ["'use strict';", outputFiles[0].text]);

for (const path of ENTRY_POINTS) {
  // One by one, because `import` finds the names by reading the file.
  const names = Object.keys(require(join(dist, path)));
  write(`${path}.js`, [
    "'use strict';",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const entry = ${load(path)};`,
    ...names.map((name) => `exports.${name} = entry.${name};`),
  ]);
  // TypeScript 6 loads Node's types only when it is asked to.
  const declarations = readFileSync(join(dist, `${path}.d.ts`), 'utf8');
  write(`${path}.d.ts`, ['/// <reference types="node" />', declarations.trimEnd()]);
}
write('panel.schema.json', [JSON.stringify(require(join(dist, 'data/schema')).panelSchema())]);
write(`${COMMAND}.js`, ['#!/usr/bin/env node', `${load(COMMAND)};`]);

const kept = [...KEPT, 'library'].map((path) => join(`${path}.js`));
for (const file of readdirSync(dist, { recursive: true }))
  if (file.endsWith('.js') && !kept.includes(file)) rmSync(join(dist, file));
