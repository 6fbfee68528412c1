// Installs what a fresh clone lacks: the npm packages and, with --system, what the tests drive.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const root = join(__dirname, '..');
// Debian keeps nginx in a folder that is only on root's PATH.
const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
const find = (...commands) =>
  commands.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

const findChromium = () =>
  process.env.CHROMIUM ?? find('chromium', 'chromium-browser', 'google-chrome');
const findFirefox = () => process.env.FIREFOX ?? find('firefox-esr', 'firefox');
const findMicromamba = () => find('micromamba');
const findNginx = () => find('nginx');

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
    'firefox-esr': findFirefox(),
    'webkit2gtk-driver': find('WebKitWebDriver'),
    'nginx-light': findNginx(),
    'redis-server': find('redis-server'),
    git: find('git'),
    python3: find('python3'),
    procps: find('ps'),
    xdotool: find('xdotool'),
    xvfb: find('Xvfb'),
    'x11-utils': find('xev'),
    libxtst6: hasLibrary('libXtst.so'),
  };
  const missing = Object.keys(present).filter((name) => !present[name]);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !find('apt-get')) {
    fail(
      `The tests need these system packages (Debian's names): ${missing.join(', ')}.\n` +
        'Install them and run this again. CHROMIUM and FIREFOX may name browsers that are not on the PATH.',
    );
  }
  run(`apt-get update -qq && apt-get install -y -qq ${missing.join(' ')}`);
  // Installing nginx opens port 80 to the network. The tests start one of their own.
  if (missing.includes('nginx-light') && existsSync('/run/systemd/system'))
    run('systemctl disable --now nginx');
}

if (require.main === module) {
  installNpmPackages();
  if (process.argv.includes('--system')) installSystemPackages();
}

module.exports = { findChromium, findFirefox, findMicromamba, findNginx };
