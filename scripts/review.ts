// Takes screenshots of demos for a person to look over: each tab from top to bottom, in each engine,
// at five sizes, light and dark. It also prints what does not fit, and the console's errors.
//   [ENGINES=webkit] npm run review -- [DEMO…] [--size phone] [--scheme dark] [--text 200]
//     [--rtl] [--out FOLDER]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { PNG } from 'pngjs';
import { misfitsIn } from '../spec/support/engines/fit';
import { ENGINES, launchTab } from '../spec/support/engines/tab';
import { DEMO_NAMES, startDemo } from './start-demo';

const SIZES = {
  small: [320, 568],
  phone: [360, 640],
  landscape: [740, 360],
  tablet: [1024, 768],
  desktop: [1600, 900],
};
/** For transitions to end, and for a chart to load. */
const SETTLE_MS = 500;
/** The rest of a longer page is left out. */
const MAX_SCREENS = 8;
const GAP_PX = 12;

/** Gives all that is known if nothing is asked for. */
function choose(asked, known) {
  const unknown = asked?.find((name) => !known.includes(name));
  if (unknown) throw new Error(`"${unknown}" is not one of: ${known.join(', ')}.`);
  return asked?.length ? asked : known;
}

/** Runs in the page. `text` is the size of text, in percent. */
function restyle(text, isMirrored) {
  const root = document.documentElement;
  if (text) root.style.fontSize = `${text}%`;
  if (isMirrored) root.dir = 'rtl';
}

/** Runs in the page. Scrolls to a screen of the page, and gives whether it has so many. */
function scrollToScreen(at) {
  const page = document.querySelector('.page:not([hidden])');
  const scrolls = (each) => each.scrollHeight > each.clientHeight + 1;
  const box = [page, ...page.querySelectorAll('.stack:not(.flow)')].find(scrolls) ?? page;
  const before = box.scrollTop;
  box.scrollTop = at * 0.9 * box.clientHeight;
  return at === 0 || box.scrollTop > before;
}

function sideBySide(screens) {
  const { width, height } = screens[0];
  const sheet = new PNG({ width: screens.length * (width + GAP_PX) - GAP_PX, height });
  screens.forEach((each, at) =>
    PNG.bitblt(each, sheet, 0, 0, width, height, at * (width + GAP_PX), 0),
  );
  return PNG.sync.write(sheet);
}

async function shoot(tab, path) {
  const screens = [];
  while (screens.length < MAX_SCREENS && (await tab.evaluate(scrollToScreen, screens.length))) {
    await setTimeout(screens.length === 0 ? SETTLE_MS : SETTLE_MS / 5);
    await tab.screenshot(`${path}.png`);
    screens.push(PNG.sync.read(readFileSync(`${path}.png`)));
  }
  writeFileSync(`${path}.png`, sideBySide(screens));
  for (const fault of [...(await misfitsIn(tab)), ...(await tab.takeErrors())])
    console.log(`${basename(path)}: ${fault}`);
}

async function shootPages(tab, path) {
  const pages = await tab.evaluate(() =>
    [...document.querySelectorAll('nav:not([hidden]) button')].flatMap(({ hidden }, at) =>
      hidden ? [] : at + 1,
    ),
  );
  if (pages.length === 0) await shoot(tab, path);
  for (const page of pages) {
    await tab.click(`nav button:nth-child(${page})`);
    await tab.move(0, 0);
    await shoot(tab, `${path}-${page}`);
  }
}

async function shootDemos(engine, scheme, { names, sizes, folder, text, rtl }) {
  const tab = await launchTab(engine, { dark: scheme === 'dark' });
  let demo;
  try {
    for (const name of names) {
      demo = await startDemo(name);
      await tab.goto(demo.url);
      await tab.waitFor('.shell:not([inert]) .page');
      await tab.evaluate(restyle, text, rtl);
      for (const size of sizes) {
        await tab.resize(...SIZES[size]);
        await setTimeout(SETTLE_MS);
        await shootPages(tab, join(folder, [name, engine, size, scheme].join('-')));
      }
      await tab.goto('about:blank');
      await demo.stop();
    }
  } finally {
    await demo?.stop();
    await tab.close();
  }
}

async function main() {
  const list = { type: 'string', multiple: true };
  const { values, positionals } = parseArgs({
    options: {
      size: list,
      scheme: list,
      text: { type: 'string' },
      rtl: { type: 'boolean' },
      out: { type: 'string' },
    },
    allowPositionals: true,
  });
  const names = choose(positionals, DEMO_NAMES);
  const sizes = choose(values.size, Object.keys(SIZES));
  const schemes = choose(values.scheme, ['light', 'dark']);
  const { text, rtl } = values;
  const folder = values.out ?? join(tmpdir(), 'rx-tau-review');
  mkdirSync(folder, { recursive: true });

  for (const engine of ENGINES)
    for (const scheme of schemes)
      await shootDemos(engine, scheme, { names, sizes, folder, text, rtl });
  console.log(`The screenshots are in ${folder}.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
