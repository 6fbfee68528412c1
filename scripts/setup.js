// Installs what a fresh clone lacks: the npm packages and, with --system, what the tests drive.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const root = join(__dirname, '..');
const folders = (process.env.PATH ?? '').split(delimiter);
const find = (...commands) =>
  commands.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

const findChromium = () =>
  process.env.CHROMIUM ?? find('chromium', 'chromium-browser', 'google-chrome');

function run(command) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: 'inherit' });
  if (status !== 0) fail(`"${command}" failed.`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

function installNpmPackages() {
  const { dependencies, devDependencies } = require('../package.json');
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(root, 'node_modules', name)))) return;
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

function installSystemPackages() {
  const hasLibrary = (name) => spawnSync('/sbin/ldconfig', ['-p']).stdout?.includes(name) ?? true;
  const present = {
    chromium: findChromium(),
    'redis-server': find('redis-server'),
    git: find('git'),
    xvfb: find('Xvfb'),
    'x11-utils': find('xev'),
    libxtst6: hasLibrary('libXtst.so'),
  };
  const missing = Object.keys(present).filter((name) => !present[name]);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !find('apt-get')) {
    fail(
      `The tests need these system packages (Debian's names): ${missing.join(', ')}.\n` +
        'Install them and run this again. CHROMIUM may name a browser that is not on the PATH.',
    );
  }
  run(`apt-get update -qq && apt-get install -y -qq ${missing.join(' ')}`);
}

if (require.main === module) {
  installNpmPackages();
  if (process.argv.includes('--system')) installSystemPackages();
}

module.exports = { findChromium };
