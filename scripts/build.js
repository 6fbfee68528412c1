// Makes dist/: the library as CommonJS with its types, and the browser client's bundles.
const { execFileSync } = require('node:child_process');
const { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { bundle } = require('./bundle');

const root = join(__dirname, '..');
const dist = join(root, 'dist');

function licenceOf(name, file) {
  const folder = dirname(require.resolve(`${name}/package.json`));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}\n`;
}

async function main() {
  rmSync(dist, { recursive: true, force: true });
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', join(root, 'lib/tsconfig.build.json')];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  chmodSync(join(dist, 'cli/main.js'), 0o755);

  const licences = [licenceOf('rxjs', 'LICENSE.txt'), licenceOf('uplot', 'LICENSE')].join('\n');
  mkdirSync(join(dist, 'browser'));
  for (const [name, content] of Object.entries({ ...(await bundle()), 'LICENSES.txt': licences })) {
    writeFileSync(join(dist, 'browser', name), content);
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
