// Specs that run in Chromium, WebKit and Firefox. Each browser starts once, and its tab is reused.
import { expect } from 'chai';
import { cleanUp, cleanUpAtEnd } from '../hooks';
import { createProxy } from '../proxy';
import { start } from '../server';
import { until } from '../wait';
import { misfitsIn } from './fit';
import { type Engine, ENGINES, launchTab } from './tab';

/** On a busy machine the page gives up on a slow WebSocket, goes on without, and the browser logs it. */
const SLOW_SOCKET = /^(?!.*(content.security.policy|connect-src)).*\bwss?:\/\//is;

const tabs = new Map();
let origins = 0;

/** Closes an engine's browser. The next test starts another. */
export async function closeBrowser(engine) {
  const launching = tabs.get(engine);
  tabs.delete(engine);
  await (await launching?.catch(() => {}))?.close();
}

function sharedTab(engine) {
  if (!tabs.has(engine)) {
    tabs.set(engine, launchTab(engine));
    cleanUpAtEnd(() => closeBrowser(engine));
  }
  return tabs.get(engine);
}

/** Like `describe`, once for each engine. */
export function inEachEngine(title, define: (engine: Engine) => void) {
  for (const engine of ENGINES)
    describe(`${title} in ${engine}`, function () {
      this.timeout(60_000);
      before('start the browser', () => sharedTab(engine)).timeout(120_000);
      define(engine);
    });
}

/** The engine's tab, for this test. A console error fails the test, unless `allow` matches it. */
export async function takeTab(engine, { width = 360, height = 640, allow = /$^/ } = {}) {
  const tab = await sharedTab(engine);
  await tab.resize(width, height);
  await tab.takeErrors();
  cleanUp(async () => {
    const errors = (await tab.takeErrors()).filter(
      (error) => !allow.test(error) && !SLOW_SOCKET.test(error),
    );
    await tab.goto('about:blank');
    expect(errors, 'errors in the console').to.deep.equal([]);
  });
  return tab;
}

/** The address under a new made-up name: not a secure context, and with nothing in its storage. */
export const insecure = (url, port = new URL(url).port) =>
  Object.assign(new URL(url), { hostname: `n${++origins}.panel.test`, port }).href;

export const online = (tab) => tab.waitFor('.shell:not([inert], .ended) .page');
export const offline = (tab) => tab.waitFor('.shell:is([inert], .ended)');
export const byId = (id, inside = '') => `[data-id="${id}"] ${inside}`.trim();

/** Serves an app as on a LAN, through a network that can be spoilt. */
export async function serveOnLan(app, { network, ...options } = {}) {
  const server = await start(app, { allowedHosts: ['.panel.test'], ...options });
  const proxy = await createProxy(server.port, network);
  cleanUp(() => proxy.close());
  return { server, proxy, url: insecure(server.url, proxy.port) };
}

/** Serves an app and opens it. Options that are not the tab's go to {@link serveOnLan}. */
export async function openIn(engine, app, { width, height, allow, ...options } = {}) {
  // The app waits for the load, since WebKit's console is watched only from then on.
  const served = await serveOnLan((connection) => loading.then(() => app(connection)), options);
  const tab = await takeTab(engine, { width, height, allow });
  const loading = tab.goto(served.url);
  await loading;
  await online(tab);
  return { ...served, tab };
}

/** Waits, since a chart or a dialog may still be finding its size. */
export const expectToFit = (tab) =>
  until(async () => expect(await misfitsIn(tab)).to.deep.equal([]), 3000);

export const eventually = (read, expected) =>
  until(async () => expect(await read()).to.deep.equal(expected));

export const valueIn = (tab, selector) =>
  tab.evaluate((selector) => document.querySelector(selector).value, selector);

export const boxesOf = (tab, ...ids) =>
  tab.evaluate(
    (all) => all.map((each) => document.querySelector(each).getBoundingClientRect().toJSON()),
    ids.map((id) => byId(id)),
  );
