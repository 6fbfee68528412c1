// What a user does in a tab, the same in every engine. Elements are named by CSS selectors.
import { writeFile } from 'node:fs/promises';
import { until } from '../wait';
import { chromium } from './chromium';
import { firefox } from './firefox';
import { webkit } from './webkit';

const LAUNCHERS = { chromium, webkit, firefox };
export type Engine = keyof typeof LAUNCHERS;

/** All three, or those that the variable ENGINES lists, as in `ENGINES=webkit,firefox`. */
export const ENGINES = (process.env.ENGINES?.split(',') ?? Object.keys(LAUNCHERS)) as Engine[];

/** Runs in the page. Gives the point in an element, once that is what a pointer would hit there. */
function pointIn(selector, text, across, down) {
  const target = [...document.querySelectorAll(selector)].find(
    (each) => each.getClientRects().length > 0 && each.textContent.includes(text),
  );
  if (!target) throw new Error(`Nothing shows that matches ${selector} ${text}`);
  const willEnd = ({ effect, playState }) =>
    playState === 'running' && effect.getTiming().iterations === 1;
  if (document.getAnimations().some(willEnd)) throw new Error('The page is still moving');
  target.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  const { left, top, width, height } = target.getBoundingClientRect();
  const [x, y] = [left + width * across, top + height * down].map(Math.round);
  const hit = document.elementFromPoint(x, y);
  if (!target.contains(hit)) throw new Error(`${selector} is behind ${hit?.outerHTML}`);
  return [x, y];
}

/** Starts a browser. The caller closes it. */
export async function launchTab(engine: Engine, { dark = false } = {}) {
  if (!(engine in LAUNCHERS))
    throw new Error(`"${engine}" is not one of the engines: ${Object.keys(LAUNCHERS).join(', ')}.`);
  const driver = await LAUNCHERS[engine]({ dark });
  const evaluate = (run, ...args) => driver.evaluate(`(${run})(...${JSON.stringify(args)})`);

  /** `text` picks among the matches, and `across` and `down` are shares of the element's size. */
  async function hover(selector, { text = '', across = 0.5, down = 0.5 } = {}) {
    const aim = () => evaluate(pointIn, selector, text, across, down);
    // On a busy machine, an animation that has ended may still have its last frame to draw.
    await until(async () => {
      const [x, y] = await aim();
      await driver.move(x, y);
      return String(await aim()) === String([x, y]);
    });
  }
  const text = (selector = 'body') =>
    evaluate((selector) => document.querySelector(selector)?.innerText ?? '', selector);

  return {
    ...driver,
    engine,
    evaluate,
    hover,
    text,
    async click(selector, where?) {
      // A place that has just shown another control takes no press, and is covered until it does.
      await hover(selector, where);
      await driver.down();
      await driver.up();
    },
    waitFor: (selector) =>
      until(() =>
        evaluate((selector) => {
          if (document.querySelector(selector)) return true;
          throw new Error(`Nothing matches ${selector}`);
        }, selector),
      ),
    waitForText: (wanted, selector = 'body') =>
      until(async () => {
        const shown = await text(selector);
        if (shown.includes(wanted)) return true;
        throw new Error(`${selector} shows "${shown}", not "${wanted}"`);
      }),
    screenshot: async (file) => writeFile(file, await driver.screenshot()),
  };
}
