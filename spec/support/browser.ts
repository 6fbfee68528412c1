import { expect } from 'chai';
import axe from 'axe-core';
import { INSECURE_HOST, launchChromium } from './chromium';
import { cleanUp, cleanUpAtEnd } from './hooks';
import { createProxy } from './proxy';
import { start } from './server';

let launching;

export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

/** A fresh profile with one empty tab. A script error or a breach of the CSP fails the test. */
export async function newPhone(options = {}) {
  launching ??= launchChromium().then((browser) => (cleanUpAtEnd(() => browser.close()), browser));
  const context = await (
    await launching
  ).newContext({ ...PHONE, ignoreHTTPSErrors: true, ...options });
  context.setDefaultTimeout(10_000);
  const faults = [];
  context.on('weberror', (event) => faults.push(event.error().message));
  context.on(
    'console',
    (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
  );
  cleanUp(async () => {
    await context.close();
    expect(faults).to.deep.equal([]);
  });
  return context.newPage();
}

export const online = (page) =>
  page.waitForSelector('.shell:not([inert], .ended) .page', { state: 'attached' });
export const offline = (page) =>
  page.waitForSelector('.shell:is([inert], .ended)', { state: 'attached' });

export async function openPage(url, options) {
  const page = await newPhone(options);
  await page.goto(url);
  await online(page);
  return page;
}

/** Serves an app and opens it as on a LAN: over plain HTTP, through a network that can be spoilt. */
export async function openApp(app, { network, browser, before, ...options } = {}) {
  const server = await start(app, { allowedHosts: [INSECURE_HOST], ...options });
  const proxy = await createProxy(server.port, network);
  cleanUp(() => proxy.close());
  const url = Object.assign(new URL(server.url), {
    hostname: INSECURE_HOST,
    port: proxy.port,
  }).href;
  const page = await newPhone(browser);
  await before?.(page);
  await page.goto(url);
  await online(page);
  return { server, proxy, page, url };
}

export const element = (page, id) => page.locator(`[data-id="${id}"]`);
export const control = (page, id) =>
  element(page, id).locator('button, input, select, textarea').first();

/** A point in an element, by its shares of the width and height. */
export async function pointIn(locator, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width * across, y: y + height * down };
}

/** Real touch input, for several fingers at once. */
export async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  const down = new Map();
  const send = (type, touchPoints) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints });
  const place = (type) => (id, point) => send(type, [...down.set(id, { id, ...point }).values()]);
  return {
    down: place('touchStart'),
    move: place('touchMove'),
    async up(id) {
      const point = down.get(id);
      down.delete(id);
      await send('touchEnd', [point]);
    },
    async cancel() {
      down.clear();
      await send('touchCancel', []);
    },
  };
}

/** Headless pages are always visible, so the state is put there by hand. */
export const setHidden = (page, isHidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, isHidden);

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(async () => {
    document
      .getAnimations()
      .forEach((each) => each.effect.getTiming().iterations === 1 && each.finish());
    return window.axe.run();
  });
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
  expect(found).to.deep.equal([]);
}
