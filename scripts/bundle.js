// Bundles the browser client. The build writes the files out; a server run from source keeps them in memory.
const { readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { build } = require('esbuild');

const browser = join(__dirname, '../lib/browser');

const common = {
  absWorkingDir: browser,
  outdir: 'out',
  bundle: true,
  minify: true,
  write: false,
  target: ['es2022', 'chrome105', 'firefox121', 'safari15.5'],
  // RxJS's default build is ES5, which is larger.
  conditions: ['es2015'],
};

/** The licence of a package whose code is in a bundle asks for its notice to go with it. */
const notice = (name, licence, holder) => ({
  js: `/*! Includes ${name}, ${licence}, (c) ${holder} */`,
});

async function bundle() {
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ['main.ts'],
      banner: notice('RxJS', 'Apache-2.0', 'its contributors'),
    }),
    build({
      ...common,
      entryPoints: { chart: 'plot.ts' },
      format: 'esm',
      banner: notice('uPlot', 'MIT', 'Leon Sorokin'),
    }),
    build({ ...common, entryPoints: { main: 'styles/index.css', worker: 'worker.js' } }),
  ]);
  const files = results.flatMap(({ outputFiles }) => outputFiles);
  return {
    ...Object.fromEntries(
      files.map(({ path, contents }) => [basename(path), Buffer.from(contents)]),
    ),
    'icon.png': readFileSync(join(browser, 'icon.png')),
  };
}

module.exports = { bundle };
