import { expect } from 'chai';
import { BehaviorSubject, of, Subject } from 'rxjs';
import * as tau from '../../lib';
import { control, element, expectAccessible, openApp } from '../support/browser';
import { request } from '../support/http';
import { collect, turns, until } from '../support/wait';

const { button, column, label, layout, row } = tau;
const styleOf = (locator, name) =>
  locator.evaluate((each, name) => getComputedStyle(each)[name], name);

describe('the page', () => {
  it('loads at most 30 kB, all from its own server, and the chart only when one shows', async () => {
    const urls = new Set();
    const { page, server, url } = await openApp((c) => c.show(label('x')), {
      before: (page) => page.on('request', (each) => urls.add(each.url())),
    });
    expect([...urls].filter((each) => !each.startsWith(url) || each.includes('.js'))).to.deep.equal(
      [],
    );
    let bytes = 0;
    for (const name of ['', 'icon.png', 'manifest.webmanifest'])
      bytes += (await request(server.url + name, { headers: { 'accept-encoding': 'gzip' } })).bytes
        .length;
    expect(bytes).to.be.at.most(30_000);
    server.connections[0].show(tau.chart({ series: { Line: of(1) } }));
    await page.locator('canvas').waitFor();
    expect([...urls].map((each) => each.split('?')[0])).to.include(`${url}charts.js`);
  });

  it('shows markup as text, and never runs the script of an SVG', async () => {
    const x = '<img src=x onerror="window.ran=1"><b>bold</b>';
    const source = '<svg viewBox="0 0 1 1" onload="top.ran=1"><script>top.ran=1</script></svg>';
    const elements = [
      label(x),
      button({ note: x }),
      tau.checkbox({ note: x }),
      tau.textInput({ note: x, error: x }),
      tau.select({ options: [x] }),
      tau.readout({ value: x }),
      tau.log({ lines: of(x) }),
      tau.chart({ series: { [x]: of(1) } }),
    ];
    const { page, server } = await openApp(
      (connection) => {
        connection.show(
          layout(
            { title: x, tabs: true },
            tau.page(
              { id: 'p', title: x },
              tau.card({ title: x }, ...elements, tau.image({ id: 'i', source })),
            ),
          ),
        );
        connection.toast(x, { durationMs: 60_000 });
        void connection.confirm(x);
      },
      { name: x },
    );
    await until(() => page.locator('img').evaluate(({ naturalWidth }) => naturalWidth > 0));
    const text = await page.evaluate(() =>
      [...document.querySelectorAll('body > :not(script, .pairing)')]
        .map((each) => each.textContent)
        .join(),
    );
    expect([
      text.split(x).length - 1,
      await page.title(),
      await page.evaluate(() => window.ran),
      server.errors,
    ]).to.deep.equal([14, x, undefined, []]);
  });

  it('shares the screen by weight and ratio, and tells where an element is', async () => {
    let ui;
    const content = tau.split(
      { ratio: 0.25 },
      row(button({ id: 'a', weight: 3 }), button({ id: 'b' })),
      tau.split({ ratio: 0.5, direction: 'row' }, button({ id: 'c' }), tau.space()),
    );
    const { page } = await openApp((connection) => void (ui = connection.show(content)));
    const [a, b, c] = await Promise.all(['a', 'b', 'c'].map((id) => ui.position(id)));
    expect(a.width / b.width).to.be.closeTo(3, 0.05);
    expect(c.height / a.height).to.be.closeTo(3, 0.05);
    expect(c.y + c.height).to.be.within(620, 640);
    ui.visible('a').next(false);
    await control(page, 'a').waitFor({ state: 'hidden' });
    expect((await ui.position('b')).width).to.be.above(330);
  });

  it('wraps long text, keeps targets 44 px high, and scrolls rather than squeezes', async () => {
    const long = 'Donaudampfschifffahrtsgesellschaft'.repeat(4);
    const inputs = [
      tau.checkbox,
      tau.toggle,
      tau.slider,
      tau.textInput,
      tau.colorInput,
      tau.readout,
    ].map((build) => build({ note: long }));
    const { page } = await openApp((c) =>
      c.show(
        column(
          row(label(long), button({ note: long })),
          ...inputs,
          ...Array.from({ length: 20 }, () => button({ note: 'x' })),
        ),
      ),
    );
    const faults = await page.evaluate(() => ({
      overflowing: [...document.querySelectorAll('.page, .element')]
        .filter((each) => each.scrollWidth > each.clientWidth + 1)
        .map((each) => each.className),
      small: [...document.querySelectorAll('.page :is(button, label, [type=range])')].filter(
        (each) => each.offsetHeight < 44,
      ).length,
    }));
    expect(faults).to.deep.equal({ overflowing: [], small: 0 });
    await expectAccessible(page);
  });

  it('keeps words and numbers whole in tight rows and grids', async () => {
    const readouts = [12345.67, -0.001, 'Disconnected', 1].map((value) =>
      tau.readout({ note: 'Temperature', value }),
    );
    const content = tau.stack(
      row(...readouts),
      row(
        tau.toggle({ note: 'Ventilation' }),
        tau.colorInput({ note: 'Lamp' }),
        tau.checkbox({ note: 'Night' }),
      ),
      tau.card(tau.grid({ columns: 3 }, button({ note: 'Cucumbers' }))),
    );
    const { page } = await openApp((connection) => connection.show(content));
    const broken = await page.locator('.page :is(span, b):not(:has(*))').evaluateAll((all) =>
      all.flatMap((each) => {
        const range = new Range();
        range.selectNodeContents(each);
        return new Set([...range.getClientRects()].map(({ top }) => top)).size > 1
          ? each.textContent
          : [];
      }),
    );
    expect(broken).to.deep.equal([]);
  });

  it('follows light and dark, a bound theme and bound styles', async () => {
    const [theme$, tone$] = [new BehaviorSubject({}), new BehaviorSubject('danger')];
    const { page } = await openApp((c) =>
      c.show(
        layout(
          { theme: theme$, tabs: true },
          tau.page('p', button({ id: 'b', note: 'x', tone: tone$, size: 'huge' })),
        ),
      ),
    );
    const paper = () => styleOf(page.locator('body'), 'backgroundColor');
    const light = await paper();
    await page.emulateMedia({ colorScheme: 'dark' });
    await until(async () => (await paper()) !== light);
    theme$.next({ mode: 'light', accent: '#ff0' });
    tone$.next('accent');
    await until(async () => (await paper()) === light);
    expect(
      await Promise.all(
        ['backgroundColor', 'color', 'fontSize'].map((name) => styleOf(control(page, 'b'), name)),
      ),
    ).to.deep.equal(['rgb(255, 255, 0)', 'rgb(0, 0, 0)', '36px']);
    await expectAccessible(page);
  });

  it('gives all text the direction of its first letter', async () => {
    const note = 'שלום WiFi עולם';
    const kinds = [label, tau.button, tau.toggle, tau.slider, tau.textInput, tau.readout];
    const { page } = await openApp((connection) => {
      const content = tau.card(
        { title: note },
        ...kinds.map((make) => make({ note })),
        tau.log({ lines: of(note) }),
      );
      connection.show(
        layout({ title: note, tabs: true }, tau.page({ id: 'p', title: note }, content)),
      );
      connection.toast(note, { durationMs: 60_000 });
    });
    await page.locator('.toast').waitFor();
    const startsAtRight = await page.getByText(note).evaluateAll((all) =>
      all.map(({ firstChild: text }) => {
        const leftOf = (at) => {
          const range = new Range();
          range.setStart(text, at);
          range.setEnd(text, at + 1);
          return range.getBoundingClientRect().x;
        };
        return leftOf(0) > leftOf(text.length - 1);
      }),
    );
    expect(startsAtRight).to.deep.equal(Array(11).fill(true));
  });

  it('passes no focus to an element of a new layout that only has the same place and note', async () => {
    const deleted = [];
    const rows = (...names) =>
      tau.stack(
        ...names.map((name) =>
          row(label(name), button({ note: 'Delete', onClick: () => deleted.push(name) })),
        ),
      );
    const { page, server } = await openApp((connection) => connection.show(rows('B')));
    await page.getByRole('button').focus();
    server.connections[0].show(rows('A', 'B'));
    await page.getByText('A', { exact: true }).waitFor();
    await page.keyboard.press('Enter');
    await page.getByRole('button').last().press('Enter');
    await until(() => expect(deleted).to.deep.equal(['B']));
  });

  it('goes to the previous page at the back gesture', async () => {
    let ui;
    const pages = ['One', 'Two', 'Three'].map((id) => tau.page(id, label(`Page ${id}`)));
    const { page } = await openApp(
      (connection) => void (ui = connection.show(layout({ tabs: true }, ...pages))),
    );
    const visited = collect(ui.page);
    await page.getByRole('button', { name: 'Three' }).tap();
    await until(() => visited.length === 2);
    ui.page.next('Two');
    await page.getByText('Page Two').waitFor();
    for (const id of ['Three', 'One']) {
      await page.goBack();
      await page.getByText(`Page ${id}`).waitFor();
    }
    await until(() => expect(visited).to.deep.equal(['One', 'Three', 'Two', 'Three', 'One']));
  });

  it('ends on the latest of a flood, on the screen and off it', async () => {
    const note$ = new BehaviorSubject(0);
    const labels = Array.from({ length: 500 }, () => label(note$));
    const { page } = await openApp((connection) => connection.show(tau.stack(...labels)));
    for (let round = 1; round <= 20; round++) {
      note$.next(round);
      await turns();
    }
    await until(async () =>
      expect(await page.locator('.stack').textContent()).to.equal('20'.repeat(500)),
    );
  });

  it('keeps a log bounded, and follows its end unless it is scrolled up', async () => {
    const lines$ = new Subject();
    const { page } = await openApp((connection) =>
      connection.show(tau.log({ id: 'log', lines: lines$, keep: 100 })),
    );
    const box = page.getByRole('log');
    const fromEnd = () =>
      box.evaluate((each) => each.scrollHeight - each.scrollTop - each.clientHeight);
    let count = 0;
    async function add(more) {
      while (more-- > 0) lines$.next(`line ${++count}.`);
      await page.getByText(`line ${count}.`).waitFor();
      await page.evaluate(
        () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
      );
    }
    await add(150);
    expect([await box.locator('p').count(), await fromEnd()]).to.deep.equal([100, 0]);
    await box.evaluate((each) => each.scrollBy(0, -500));
    await page.locator('.paused').waitFor();
    const { y } = await page.getByText('line 100.').boundingBox();
    await add(10);
    expect((await page.getByText('line 100.').boundingBox()).y).to.be.closeTo(y, 1);
    await box.evaluate((each) => each.scrollBy(0, 1e4));
    await page.locator('.paused').waitFor({ state: 'detached' });
    await add(10);
    expect(await fromEnd()).to.equal(0);
  });

  it('tells the size at which it shows a picture, and holds only one of a stream of frames', async () => {
    const frames$ = new Subject();
    let sizes;
    const countUrls = () => {
      const [{ createObjectURL, revokeObjectURL }, urls] = [URL, (window.urls = new Set())];
      URL.createObjectURL = (blob) => [...urls.add(createObjectURL(blob))].at(-1);
      URL.revokeObjectURL = (url) => revokeObjectURL(url, urls.delete(url));
    };
    const { page, server } = await openApp(
      (c) =>
        void (sizes = collect(c.show(tau.image({ id: 'i', source: frames$ })).pictureSize('i'))),
      { before: (page) => page.addInitScript(countUrls) },
    );
    const packets = collect(server.connections[0]);
    for (let frame = 1; frame <= 30; frame++) {
      frames$.next({ width: 2, height: 1, data: new Uint8Array(8).fill(frame) });
      await until(() => packets.filter(({ type }) => type === 'ImageUpdated').length === frame);
    }
    await until(() => expect(sizes).to.deep.equal([{ width: 336, height: 168 }]));
    expect([
      await page.evaluate(() => window.urls.size),
      await element(page, 'i').locator('img').count(),
    ]).to.deep.equal([1, 1]);
  });
});
