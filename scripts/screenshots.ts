// Remakes docs/images: each sample that has a picture as it really shows, and three demos.
// Name some pictures to remake only those.
import { cpSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { from, map, of } from 'rxjs';
import * as tau from '../lib';
import { launchChromium } from '../spec/support/chromium';
import { samplesIn } from '../spec/support/samples';
import { startDemo } from './start-demo';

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

/** A server that lists the sample of devices. */
function serveWithDevices() {
  process.env.RX_TAU_HOME = mkdtempSync(join(tmpdir(), 'rx-tau-'));
  cpSync(join(root, 'spec/fixtures/devices'), process.env.RX_TAU_HOME, { recursive: true });
  const pairing = { key: 'AAAAAAAAAAAAAAAAAAAAAA', roles: ['guest'] };
  return tau.serve({ port: 0, tauPort: false, host: '127.0.0.1', pairing, quiet: true }, () => {});
}

/** The pictures whose samples are whole programs. */
const APPS = {
  custom(connection) {
    const [module, css] = ['mjs', 'css'].map((type) => join(root, `demos/support/stars.${type}`));
    connection.show(tau.stack(tau.custom({ module, css, state: { rating: 3 } })));
  },
  async devices(connection) {
    const server = await serveWithDevices();
    connection.show(tau.devices(server));
    return () => server.close();
  },
  dialog(connection) {
    connection.show(tau.stack(tau.button('Rename')));
    void connection.dialog({ title: 'Rename' }, () => tau.form({ value: { name: 'Kiln 2' } }));
  },
};
/** The heights of those that show a whole screen. */
const SCREENS = { layout: 200, dialog: 360 };

function appOf(code) {
  const scope = { ...tau, from, map, of };
  const made = runInThisContext(`({ ${Object.keys(scope)} }) => ${code}`)(scope);
  return (connection) => connection.show(made.pages ? made : tau.stack(made));
}

async function shootElements(browser) {
  for (const { code, picture } of samples.filter(({ picture }) => isWanted(picture))) {
    const options = { port: 0, tauPort: false, host: '127.0.0.1', pairing: false, quiet: true };
    const server = await tau.serve(options, APPS[picture] ?? appOf(code));
    const page = await browser.newPage({ ...PHONE, timezoneId: 'UTC' });
    const screen = SCREENS[picture];
    if (screen) await page.setViewportSize({ width: 360, height: screen });
    await page.goto(server.url);
    await setTimeout(800);
    const { height } = await page.locator('.sheet > *').first().boundingBox();
    const clip = screen ? undefined : { x: 0, y: 0, width: 360, height: height + 24 };
    await page.screenshot({ path: pathOf(picture), clip });
    await Promise.all([page.close(), server.close()]);
  }
}

/** Opens a demo, lets `prepare` use it, and gives its screenshot as an `<img>`. */
async function shootDemo(browser, name, colorScheme, prepare) {
  const demo = await startDemo(name);
  try {
    const page = await browser.newPage({ ...PHONE, colorScheme });
    await page.goto(demo.url);
    await prepare(page);
    const png = await page.screenshot({ animations: 'disabled' });
    return `<img src="data:image/png;base64,${png.toString('base64')}">`;
  } finally {
    await demo.stop();
  }
}

async function shootPanels(browser) {
  const shots = await Promise.all([
    shootDemo(browser, 'jobs', 'light', () => setTimeout(12_000)),
    shootDemo(browser, 'mixer', 'dark', async (page) => {
      for (const [name, db] of Object.entries({ Drums: 2, Bass: -14, Keys: -26, Main: 0 }))
        await page.getByRole('slider', { name }).fill(String(db));
      await page.evaluate(() => document.activeElement.blur());
      await setTimeout(1000);
    }),
    shootDemo(browser, 'monitor', 'light', async (page) => {
      // Some real load, so that the charts have something to tell.
      await page.getByRole('button', { name: 'Activity' }).tap();
      for (const delay of [4000, 2000, 3000]) {
        await setTimeout(4000);
        await page.getByText('Hold to load').click({ delay });
      }
      await page.getByRole('button', { name: 'Overview' }).tap();
      // The load may have raised the alarm.
      await page.locator('.alarm').evaluate(({ style }) => (style.display = 'none'));
      await setTimeout(2000);
    }),
  ]);

  const sheet = await browser.newPage({
    viewport: { width: 1176, height: 656 },
    deviceScaleFactor: 1.5,
  });
  const style =
    'body{margin:0;display:flex;gap:24px}img{width:360px;border:8px solid #3a3f4b;border-radius:28px}';
  await sheet.setContent(`<style>${style}</style>${shots.join('')}`);
  await sheet.screenshot({ path: pathOf('panels'), omitBackground: true });
}

async function main() {
  const browser = await launchChromium();
  try {
    await shootElements(browser);
    if (isWanted('panels')) await shootPanels(browser);
  } finally {
    await browser.close();
  }
}

void main();
