// Makes dist/: the library as CommonJS with its types, and with the page's files inside it.
const { execFileSync } = require('node:child_process');
const { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { version } = require('../package.json');
const { bundle } = require('./bundle');
const { writeWorkerCode } = require('./picture-worker');

const root = join(__dirname, '..');
const dist = join(root, 'dist');

function licenceOf(name) {
  const folder = join(root, 'node_modules', name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}\n`;
}

/** Replaces a module that reads the project's files, so that a bundled program needs none. */
const embed = (path, name, code) =>
  writeFileSync(join(dist, path), `"use strict";\nexports.${name} = ${code};\n`);

async function main() {
  rmSync(dist, { recursive: true, force: true });
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', join(root, 'lib/tsconfig.build.json')];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  chmodSync(join(dist, 'cli/main.js'), 0o755);

  const { files, packages } = await bundle();
  embed('transport/page-content.js', 'files', JSON.stringify(files));
  const prepare = `async () => () => require('./page-content').files`;
  embed('transport/page-files.js', 'preparePageFiles', prepare);
  embed('cli/version.js', 'version', JSON.stringify(version));
  await writeWorkerCode(dist);
  writeFileSync(join(dist, 'LICENSES.txt'), packages.map(licenceOf).join('\n'));
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
