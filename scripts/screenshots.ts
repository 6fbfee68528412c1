// Remakes docs/images: each sample that has a picture as it really shows, and the monitor demo.
// Name some pictures to remake only those.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { from, map, of } from 'rxjs';
import * as tau from '../lib';
import { launchChromium } from '../spec/support/chromium';
import { samplesIn } from '../spec/support/samples';

const root = join(__dirname, '..');
const pathOf = (name) => join(root, `docs/images/${name}.png`);
const wanted = process.argv.slice(2);
const isWanted = (name) => name && (wanted.length === 0 || wanted.includes(name));
const samples = readdirSync(join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .flatMap((name) => samplesIn(join(root, 'docs', name)));
const PHONE = {
  viewport: { width: 360, height: 640 },
  deviceScaleFactor: 2,
  isMobile: true,
  hasTouch: true,
};

async function shootElements(browser) {
  const scope = { ...tau, from, map, of };
  for (const { code, picture } of samples.filter(({ picture }) => isWanted(picture))) {
    const made = runInThisContext(`({ ${Object.keys(scope)} }) => ${code}`)(scope);
    const options = { port: 0, tauPort: false, host: '127.0.0.1', pairing: false, quiet: true };
    const server = await tau.serve(options, (connection) =>
      connection.show(made.pages ? made : tau.stack(made)),
    );
    const page = await browser.newPage({ ...PHONE, timezoneId: 'UTC' });
    await page.goto(server.url);
    if (made.pages) await page.setViewportSize({ width: 360, height: 200 });
    await setTimeout(500);
    const { height } = await page.locator('.sheet > *').first().boundingBox();
    const clip = made.pages ? undefined : { x: 0, y: 0, width: 360, height: height + 24 };
    await page.screenshot({ path: pathOf(picture), clip });
    await Promise.all([page.close(), server.close()]);
  }
}

async function shootMonitor(browser) {
  const flags = ['--host', '127.0.0.1', '--port', '0', '--tau-port', 'off', '--no-pairing'];
  const demo = spawn(
    process.execPath,
    ['-r', 'ts-node/register/transpile-only', 'demos/monitor.ts', ...flags],
    { cwd: root },
  );
  const page = await browser.newPage(PHONE);
  for await (const line of createInterface(demo.stdout))
    if (/http:/.test(line) && (await page.goto(/http:\S+/.exec(line)[0]))) break;

  // Some real load, so that the charts have something to tell.
  await page.getByRole('button', { name: 'Activity' }).tap();
  for (const delay of [5000, 2000, 7000, 3000]) {
    await setTimeout(5000);
    await page.getByText('Hold to load').click({ delay });
  }
  const shots = [];
  for (const [name, colorScheme] of [
    ['Overview', 'light'],
    ['Activity', 'dark'],
    ['Settings', 'light'],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.getByRole('button', { name }).tap();
    await setTimeout(600);
    shots.push(
      `<img src="data:image/png;base64,${(await page.screenshot({ animations: 'disabled' })).toString('base64')}">`,
    );
  }
  demo.kill('SIGINT');
  await once(demo, 'exit');

  const sheet = await browser.newPage({
    viewport: { width: 1176, height: 656 },
    deviceScaleFactor: 1.5,
  });
  const style =
    'body{margin:0;display:flex;gap:24px}img{width:360px;border:8px solid #3a3f4b;border-radius:28px}';
  await sheet.setContent(`<style>${style}</style>${shots.join('')}`);
  await sheet.screenshot({ path: pathOf('monitor'), omitBackground: true });
}

async function main() {
  const browser = await launchChromium();
  try {
    await shootElements(browser);
    if (isWanted('monitor')) await shootMonitor(browser);
  } finally {
    await browser.close();
  }
}

void main();
