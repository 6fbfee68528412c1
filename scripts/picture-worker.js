// Bundles the thread that converts large pictures into one text, which needs no file at run time.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { build } = require('esbuild');

/** Their licences ask for their notices to go with their code. */
const INCLUDED = ['jpeg-js', 'pngjs'];

async function bundleWorker() {
  const { outputFiles } = await build({
    entryPoints: [join(__dirname, '../lib/picture/worker.ts')],
    bundle: true,
    minify: true,
    write: false,
    platform: 'node',
    target: 'node20',
  });
  return outputFiles[0].text;
}

/** Replaces the compiled lib/picture/worker-code.ts. */
async function writeWorkerCode(dist) {
  const licences = INCLUDED.map(
    (name) => `${name}\n\n${readFileSync(require.resolve(`${name}/LICENSE`), 'utf8')}`,
  );
  const code = JSON.stringify(await bundleWorker());
  writeFileSync(
    join(dist, 'picture/worker-code.js'),
    `/*! Includes ${licences.join('\n')}*/\nexports.workerCode = async () => ${code};\n`,
  );
}

module.exports = { bundleWorker, writeWorkerCode };
