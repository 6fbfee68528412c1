import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, distinctUntilChanged, map } from 'rxjs';
import * as tau from '../../lib';
import { fingersOn, online, openApp, openPage } from '../support/browser';
import { until } from '../support/wait';

const TALL = { viewport: { width: 400, height: 1400 } };

/** Shelves of boxes, as nested lists in parts, and all the boxes again as a table. */
function panel(shelves$, taps) {
  const tapper = (name) => tau.button({ note: name, onClick: () => taps.push(name) });
  const field = (item$, name) =>
    item$.pipe(
      map((item) => item[name]),
      distinctUntilChanged(),
    );
  const boxes = (shelf$) =>
    tau.list(
      { items: field(shelf$, 'boxes'), key: ({ id }) => id, empty: tau.label('Bare') },
      (box$, id) => tau.row(tau.label(field(box$, 'count')), tapper(`box ${id}`)),
    );
  const looks = {
    shut: () => null,
    list: boxes,
    grid: (shelf$) => tau.grid({ columns: 2 }, boxes(shelf$), tau.label('End')),
  };
  return tau.stack(
    tau.list({ items: shelves$, key: ({ id }) => id, empty: tau.label('None') }, (shelf$, id) =>
      tau.card(
        tapper(`shelf ${id}`),
        field(shelf$, 'look').pipe(map((look) => looks[look](shelf$))),
      ),
    ),
    tau.table({
      items: shelves$.pipe(map((shelves) => shelves.flatMap((shelf) => shelf.boxes))),
      key: ({ id }) => id,
      empty: tau.label('No boxes'),
      columns: [
        { title: 'Count', cell: ({ count }) => count },
        { title: 'Act', cell: ({ id, count }) => (count % 2 ? 'odd' : tapper(`cell ${id}`)) },
      ],
    }),
  );
}

let serial = 0;
const newBox = () => ({ id: ++serial, count: 0 });
const newShelf = () => ({ id: ++serial, look: 'list', boxes: [newBox(), newBox()] });

function edit(items, { verb, from, to }, make, change) {
  const [at, next] = [from % items.length, [...items]];
  if (verb === 'insert' && items.length < 4) next.splice(to % (items.length + 1), 0, make());
  else if (items.length === 0) return items;
  else if (verb === 'remove') next.splice(at, 1);
  else if (verb === 'move') next.splice(to % items.length, 0, ...next.splice(at, 1));
  else if (verb === 'reverse') next.reverse();
  else next[at] = change(items[at]);
  return next;
}

function apply(shelves, { outer, inner, look }) {
  const count = (box) => ({ ...box, count: box.count + 1 });
  return edit(shelves, outer, newShelf, (shelf) => ({
    ...shelf,
    look: look ?? shelf.look,
    boxes: edit(shelf.boxes, inner, newBox, count),
  }));
}

const editOf = (...more) =>
  fc.record({
    verb: fc.constantFrom('insert', 'insert', 'remove', 'move', 'reverse', 'change', ...more),
    from: fc.nat(11),
    to: fc.nat(11),
  });
const change = fc.record({
  outer: editOf('change', 'change', 'change'),
  inner: editOf(),
  look: fc.constantFrom('shut', 'list', 'grid', undefined, undefined, undefined),
});
/** A finger goes down, the program makes its changes, and the finger is lifted. */
const step = fc.record({
  target: fc.nat(99),
  changes: fc.array(change, { minLength: 1, maxLength: 3 }),
  delayMs: fc.constantFrom(0, 0, 10, 60),
  isCut: fc.nat(11).map((roll) => roll === 5),
});

/** All of the layout's markup, but for what differs between any two connections. */
const markupOf = (page) =>
  page.locator('.sheet').evaluate((sheet) => {
    const copy = sheet.cloneNode(true);
    for (const each of copy.querySelectorAll('*')) {
      each.removeAttribute('data-id');
      const attributes = [...each.attributes].sort((a, b) => a.name.localeCompare(b.name));
      for (const { name } of attributes) each.removeAttribute(name);
      for (const { name, value } of attributes)
        if (value && name !== 'style') each.setAttribute(name, value.split(' ').sort().join(' '));
    }
    return copy.innerHTML;
  });

describe('random changes on the page, with taps, delay and cuts', () => {
  it('end as a fresh page shows them, and no tap reaches another row', async function () {
    this.timeout(120_000);
    const shelves$ = new BehaviorSubject([newShelf(), newShelf()]);
    const taps = [];
    const { page, proxy, server } = await openApp((c) => c.show(panel(shelves$, taps)), {
      browser: TALL,
    });
    const fresh = await openPage(server.url, TALL);
    const fingers = await fingersOn(page);
    await page.evaluate(() => {
      window.touched = [];
      const record = ({ target }) => window.touched.push(target.closest('button')?.textContent);
      addEventListener('pointerdown', record, true);
    });
    const pointAt = (target) =>
      page.evaluate((at) => {
        const all = [...document.querySelectorAll('.page button')];
        const { x = 0, y = 0 } = all[at % all.length]?.getBoundingClientRect() ?? {};
        return { x: x + 20, y: Math.min(y + 20, innerHeight - 1) };
      }, target);

    for (const steps of fc.sample(fc.array(step, { minLength: 15, maxLength: 15 }), {
      numRuns: 3,
    })) {
      for (const { target, changes, delayMs, isCut } of steps) {
        proxy.delayMs = delayMs;
        await fingers.down(1, await pointAt(target));
        for (const each of changes) shelves$.next(apply(shelves$.value, each));
        if (isCut) proxy.cut();
        await fingers.up(1);
      }
      await Promise.all([online(page), fresh.reload().then(() => online(fresh))]);
      await until(async () => expect(await markupOf(page)).to.equal(await markupOf(fresh)));
    }

    const touched = await page.evaluate(() => window.touched);
    let next = 0;
    const strays = taps.filter((name) => (next = touched.indexOf(name, next) + 1) === 0);
    // A tap on a row that has just left is refused.
    const faults = server.errors.filter(({ message }) => !/no such button/.test(message));
    expect([strays, faults]).to.deep.equal([[], []]);
    expect(taps.length).to.be.above(0);
  });
});
