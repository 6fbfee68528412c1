import { expect } from 'chai';
import { BehaviorSubject, map, scan, Subject } from 'rxjs';
import * as tau from '../../lib';
import { control, element, offline, online, openApp, setHidden } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const { button, checkbox, column, label, textInput } = tau;

/** Counts its own clicks, so a new connection shows as a new count. */
function counter(connection) {
  const note = connection.buttonClick$.pipe(
    scan((n) => n + 1, 0),
    map((n) => `${n} clicks`),
  );
  connection.show(
    column(button({ id: 'b', note: 'Count' }), label({ id: 'l', note }), textInput({ id: 't' })),
  );
}

async function clickTo(page, count) {
  await control(page, 'b').tap();
  await page.getByText(`${count} clicks`).waitFor();
}

async function goOffline(page, proxy) {
  proxy.isDown = true;
  proxy.cut();
  await offline(page);
}

describe('a page on a bad network', () => {
  it('says that it is offline, is inert, and comes back to all that changed', async () => {
    const [note$, lines$] = [new BehaviorSubject('before'), new Subject()];
    const { page, proxy, server } = await openApp((c) =>
      c.show(column(button({ id: 'b' }), label(note$), tau.log({ id: 'log', lines: lines$ }))),
    );
    const [connection] = server.connections;
    const [states, clicks] = [collect(connection.online$), collect(connection.buttonClick$)];
    lines$.next('one');
    await goOffline(page, proxy);
    await page.getByRole('status').getByText('Offline').waitFor();
    await page.touchscreen.tap(180, 60);
    await control(page, 'b').dispatchEvent('click');
    note$.next('after');
    lines$.next('two');
    proxy.isDown = false;
    await page.getByText('after').waitFor();
    await control(page, 'b').tap();
    await until(() => clicks.length > 0);
    expect(await element(page, 'log').locator('p').allTextContents()).to.deep.equal(['one', 'two']);
    expect([
      clicks,
      states,
      server.connections.length,
      await page.locator('.link').textContent(),
    ]).to.deep.equal([['b'], [true, false, true], 1, '']);
  });

  it('resends typing that the link lost, but no tap, and leaves the fields of others alone', async () => {
    const [mine$, theirs$, box$] = [
      new BehaviorSubject(''),
      new BehaviorSubject('old'),
      new BehaviorSubject(false),
    ];
    const { page, proxy, server } = await openApp((c) =>
      c.show(
        column(
          textInput({ id: 'mine', value: mine$ }),
          textInput({ id: 'theirs', value: theirs$ }),
          checkbox({ id: 'box', value: box$ }),
          button({ id: 'b' }),
        ),
      ),
    );
    const clicks = collect(server.connections[0].buttonClick$);
    proxy.stall();
    await control(page, 'b').tap();
    await control(page, 'box').tap();
    await control(page, 'mine').fill('half');
    theirs$.next('changed by another');
    proxy.cut();
    await until(
      async () =>
        mine$.value === 'half' &&
        (await control(page, 'theirs').inputValue()) === 'changed by another',
    );
    await page.keyboard.type(' done');
    await until(() => mine$.value === 'half done');
    expect([
      clicks,
      box$.value,
      await control(page, 'box').isChecked(),
      theirs$.value,
    ]).to.deep.equal([[], false, false, 'changed by another']);
  });

  it('continues its connection after a reload, and a duplicated tab gets a new one', async () => {
    const { page, server } = await openApp(counter);
    await clickTo(page, 1);
    await page.reload();
    await clickTo(page, 2);
    // A window that a page opens gets a copy of its sessionStorage, as a duplicated tab does.
    const [copy] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate(() => void open(location.href)),
    ]);
    await clickTo(copy, 1);
    await clickTo(page, 3);
    expect(server.connections).to.have.length(2);
  });

  it('gets a new connection by itself once the old one has expired', async () => {
    const { page, proxy, server } = await openApp(counter, { resumeMs: 1 });
    await clickTo(page, 1);
    const closed = collect(server.connections[0].closed$);
    await goOffline(page, proxy);
    await until(() => closed.done);
    proxy.isDown = false;
    await until(async () => (await element(page, 'l').textContent()) === '');
    // A second tap in the same place, so soon after the layout changed, would not count.
    await control(page, 'b').press('Enter');
    await page.getByText('1 clicks').waitFor();
  });

  it('returns by itself after a restart, still paired, with the half-typed field as a draft', async () => {
    const { page, proxy, server } = await openApp(counter, { pairing: true });
    await control(page, 't').fill('half');
    await server.close();
    await page.getByText('The program has stopped.').waitFor();
    let values;
    const next = await start((c) => ((values = collect(c.valueUpdate$)), counter(c)), {
      pairing: true,
      allowedHosts: [INSECURE_HOST],
    });
    proxy.targets = [next.port];
    await page.getByRole('button', { name: 'Send' }).waitFor();
    expect(await control(page, 't').inputValue()).to.equal('half');
    expect(values).to.deep.equal([]);
    await page.getByRole('button', { name: 'Send' }).press('Enter');
    await until(() => values[0].value === 'half');
  });

  it('brings back the present list and an open dialog, after a cut and after a reload', async () => {
    const items = new BehaviorSubject(['Fern']);
    let answer;
    const { page, proxy, server } = await openApp((connection) => {
      connection.show(tau.list({ items }, (name$) => tau.label(name$)));
      answer = connection.dialog({ title: 'Water' }, (close) =>
        tau.button({ note: 'Now', onClick: () => close('now') }),
      );
    });
    await page.getByRole('dialog').waitFor();
    const rows = () => page.locator('.list > .label:not(.leaving)').allTextContents();
    await goOffline(page, proxy);
    items.next(['Moss', 'Fern']);
    proxy.isDown = false;
    await until(async () => expect(await rows()).to.deep.equal(['Moss', 'Fern']));
    expect(await page.getByRole('dialog', { name: 'Water' }).count()).to.equal(1);
    await page.reload();
    await until(async () => expect(await rows()).to.deep.equal(['Moss', 'Fern']));
    await page.getByRole('button', { name: 'Now' }).click();
    expect([await answer, server.connections.length]).to.deep.equal(['now', 1]);
  });

  it("lets a new connection's dialog be used, though no layout has come, and hides the last one's", async () => {
    const { page, proxy, server } = await openApp(counter);
    let answer;
    const next = await start(
      async (c) =>
        void (answer = await c.dialog({ title: 'Sign in' }, (close) =>
          button({ note: 'Enter', onClick: () => close('in') }),
        )),
      { allowedHosts: [INSECURE_HOST] },
    );
    proxy.targets = [next.port];
    await server.close();
    await until(
      async () =>
        answer ?? void (await page.getByRole('button', { name: 'Enter' }).tap({ timeout: 1000 })),
    );
    expect([answer, await element(page, 'b').count()]).to.deep.equal(['in', 0]);
  });

  it('reloads itself when another program or release has taken the port', async () => {
    const { page, proxy, server } = await openApp(counter);
    proxy.targets = [
      (await start(counter, { name: 'Another', allowedHosts: [INSECURE_HOST] })).port,
    ];
    await server.close();
    await until(async () => (await page.title()) === 'Another');
    await clickTo(page, 1);
  });

  it('finds a silent server within three beats', async () => {
    const { page, proxy } = await openApp(counter, { before: (page) => page.clock.install() });
    proxy.stall();
    proxy.isDown = true;
    await page.clock.runFor(15_000);
    expect(await page.locator('.shell[inert]').count()).to.equal(1);
  });

  it('drops a stalled socket when it becomes visible, and is live within 2 s', async () => {
    const { page, proxy, server } = await openApp(counter, {
      heartbeatMs: 1e6,
      before: (page) => page.clock.install(),
    });
    const states = collect(server.connections[0].online$);
    await page.clock.pauseAt(Date.now() + 60_000);
    await setHidden(page, true);
    proxy.stall();
    await setHidden(page, false);
    await page.clock.runFor(2000);
    await until(() => states.length === 3);
    await page.clock.resume();
    await clickTo(page, 1);
  });

  it('stays away when the program closes it, until the user asks', async () => {
    const { page, server } = await openApp(counter);
    server.connections[0].close();
    await page.getByText('The program has closed this connection.').waitFor();
    await setHidden(page, false);
    await page.getByRole('button', { name: 'Reconnect' }).tap();
    await online(page);
    expect(server.connections).to.have.length(2);
  });

  it('has the history of a chart and an open question after a reload', async () => {
    const n$ = new Subject();
    const { page, server } = await openApp((c) =>
      c.show(tau.chart({ id: 'c', series: { Load: n$ }, keep: 3 })),
    );
    const layouts = collect(server.connections[0].outbound);
    for (const n of [1, 2, 3, 4]) n$.next(n);
    const answer = server.connections[0].confirm('Sure?');
    await page.getByText('Sure?').waitFor();
    await page.reload();
    await page.getByRole('button', { name: 'OK' }).tap();
    expect(await answer).to.equal(true);
    const { items } = layouts.findLast(({ layout }) => layout).layout.pages[0].root.children[0];
    expect(items.map(([, value]) => value)).to.deep.equal([2, 3, 4]);
    await page.locator('canvas').waitFor();
  });
});
