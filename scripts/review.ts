// Takes screenshots of demos for a person to look over: each tab, in each engine, at five sizes,
// light and dark. It also prints what does not fit, and the console's errors.
//   [ENGINES=webkit] npm run review -- [DEMO…] [--size phone] [--scheme dark] [--text 200]
//     [--rtl] [--out FOLDER]
import { mkdirSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { misfitsIn } from '../spec/support/engines/fit';
import { ENGINES, launchTab } from '../spec/support/engines/tab';
import { DEMOS, startDemo } from './start-demo';

const SIZES = {
  small: [320, 568],
  phone: [360, 640],
  landscape: [740, 360],
  tablet: [1024, 768],
  desktop: [1600, 900],
};
/** For transitions to end, and for a chart to load. */
const SETTLE_MS = 500;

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

async function shoot(tab, path) {
  await setTimeout(SETTLE_MS);
  await tab.screenshot(`${path}.png`);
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

async function shootDemos(engine, scheme, { demos, sizes, folder, text, rtl }) {
  const tab = await launchTab(engine, { dark: scheme === 'dark' });
  try {
    for (const { name, url } of demos) {
      await tab.goto(url);
      await tab.waitFor('.shell:not([inert]) .page');
      await tab.evaluate(restyle, text, rtl);
      for (const size of sizes) {
        await tab.resize(...SIZES[size]);
        await setTimeout(SETTLE_MS);
        await shootPages(tab, join(folder, [name, engine, size, scheme].join('-')));
      }
    }
  } finally {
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
  const all = readdirSync(DEMOS).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []);
  const names = choose(positionals, all);
  const sizes = choose(values.size, Object.keys(SIZES));
  const schemes = choose(values.scheme, ['light', 'dark']);
  const { text, rtl } = values;
  const folder = values.out ?? join(tmpdir(), 'rx-tau-review');
  mkdirSync(folder, { recursive: true });

  const demos = [];
  try {
    for (const name of names) demos.push(await startDemo(name));
    for (const engine of ENGINES)
      for (const scheme of schemes)
        await shootDemos(engine, scheme, { demos, sizes, folder, text, rtl });
    console.log(`The screenshots are in ${folder}.`);
  } finally {
    await Promise.all(demos.map(({ stop }) => stop()));
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
