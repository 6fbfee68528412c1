import { expect } from 'chai';
import {
  control,
  element,
  expectAccessible,
  fingersOn,
  offline,
  online,
  pointIn,
} from '../support/browser';
import { until } from '../support/wait';
import { button, field, group, label, list, openRaw, rowOf, settled } from './nodes';

const names = (count, from = 0) => Array.from({ length: count }, (_, at) => `r${from + at}`);
const topOf = async (page, id) => (await element(page, id).boundingBox()).y;
const shown = (page, selector = '.list > .row > .label') =>
  page.locator(selector).allTextContents();
/** As in WebKit. */
const withoutAnchoring = (page) =>
  page.evaluate(() => (document.querySelector('.page').style.overflowAnchor = 'none'));

describe('a list on the page', () => {
  it('inserts, removes and moves rows, and moves no more elements than it must', async () => {
    const { page, rows } = await openRaw(list('l', names(6).map(rowOf)), {
      reducedMotion: 'reduce',
    });
    await page.evaluate(() => {
      window.added = 0;
      new MutationObserver((all) =>
        all.forEach((each) => (window.added += each.addedNodes.length)),
      ).observe(document.querySelector('.list'), { childList: true });
    });
    rows('l', [[1, 2], rowOf('new'), [4, 2], [0, 1]]);
    await until(async () =>
      expect(await shown(page)).to.deep.equal(['r1', 'r2', 'new', 'r4', 'r5', 'r0']),
    );
    expect(
      await page.evaluate(() => [window.added, document.getAnimations().length]),
    ).to.deep.equal([2, 0]);
    await expectAccessible(page);
  });

  it('keeps a hold, and a composition with its caret, when their rows move', async () => {
    const rowsNow = [
      group({ ...button('hold'), holdable: true }),
      group(field('text')),
      ...names(3).map(rowOf),
    ];
    const { page, rows, packets } = await openRaw(list('l', rowsNow));
    const session = await page.context().newCDPSession(page);
    await control(page, 'text').focus();
    await page.evaluate(() => addEventListener('focusout', () => (window.hasLeft = true)));
    await session.send('Input.imeSetComposition', {
      text: 'にほ',
      selectionStart: 2,
      selectionEnd: 2,
    });
    const fingers = await fingersOn(page);
    await fingers.down(1, await pointIn(control(page, 'hold')));
    const phases = () =>
      packets('Hold')
        .map(({ phase }) => phase)
        .filter((phase) => phase !== 'still');
    await until(() => phases().length === 1);
    rows('l', [
      [2, 3],
      [0, 2],
    ]);
    await until(async () => (await topOf(page, 'r2')) < (await topOf(page, 'hold')));
    await session.send('Input.insertText', { text: '日本' });
    expect([
      await control(page, 'text').inputValue(),
      await page.evaluate(() => window.hasLeft),
      phases(),
    ]).to.deep.equal(['日本', undefined, ['down']]);
    await fingers.up(1);
    await until(() => expect(phases()).to.deep.equal(['down', 'up']));
  });

  it('keeps a drag when its row moves', async () => {
    const range = { value: 0, min: 0, max: 100, step: 1, enabled: true, notify: true };
    const rowsNow = [group({ kind: 'slider', id: 'level', ...range }), ...names(3).map(rowOf)];
    const { page, rows, packets } = await openRaw(list('l', rowsNow));
    const track = element(page, 'level').locator('.track');
    const [from, half, to] = await Promise.all([0.05, 0.5, 1].map((x) => pointIn(track, x)));
    const last = () => packets('FloatPointValueInfoAutoUpdate').at(-1).value;
    const fingers = await fingersOn(page);
    await fingers.down(1, from);
    await fingers.move(1, half);
    await until(() => expect(last()).to.be.closeTo(50, 2));
    rows('l', [
      [1, 3],
      [0, 1],
    ]);
    await until(async () => (await topOf(page, 'r2')) < (await topOf(page, 'level')));
    await fingers.move(1, to);
    await fingers.up(1);
    await until(() => expect(last()).to.equal(100));
  });

  it('gives a tap to the row where it began, or to none if that has left', async () => {
    const { page, rows, clicks } = await openRaw(list('l', names(3).map(rowOf)));
    const fingers = await fingersOn(page);
    await fingers.down(1, await pointIn(control(page, 'r1')));
    rows('l', [rowOf('new'), [0, 3]]);
    await control(page, 'new').waitFor();
    await fingers.up(1);
    await settled(page);
    await fingers.down(1, await pointIn(control(page, 'r2')));
    rows('l', [[0, 3], rowOf('other')]);
    await control(page, 'other').waitFor();
    await fingers.up(1);
    await control(page, 'new').press('Enter');
    await until(() => expect(clicks()).to.deep.equal(['r1', 'new']));
  });

  it('shows a row that leaves for a moment, and it takes no input', async () => {
    const { page, rows } = await openRaw(list('l', names(3).map(rowOf)));
    const seen = page.evaluate(
      () =>
        new Promise((resolve) =>
          new MutationObserver(() => {
            const row = document.querySelector('.leaving');
            if (row)
              resolve([row.inert, row.querySelector('[data-id]'), row.getAnimations().length]);
          }).observe(document.body, { childList: true, subtree: true }),
        ),
    );
    await settled(page);
    rows('l', [[1, 2]]);
    expect(await seen).to.deep.equal([true, null, 1]);
    await until(async () => expect(await shown(page)).to.deep.equal(['r1', 'r2']));
  });

  it('keeps the place in the scroll when rows and parts above come, go or move', async () => {
    const part = { ...group(), id: 'part' };
    const root = { kind: 'stack', id: '', children: [part, list('l', names(100).map(rowOf))] };
    const { page, rows } = await openRaw(root);
    await withoutAnchoring(page);
    await element(page, 'r50').evaluate((each) => each.scrollIntoView({ block: 'center' }));
    const y = await topOf(page, 'r50');
    const steps = [
      ['l', [...names(5, 100).map(rowOf), [0, 100]]],
      ['l', [[20, 85]]],
      ['part', [label('A part\nof three\nlines')]],
      // The rows at the top of the view go to the end.
      [
        'l',
        [
          [0, 28],
          [33, 52],
          [28, 5],
        ],
      ],
    ];
    for (const [id, children] of steps) {
      const before = await page.locator('.page').textContent();
      rows(id, children);
      await until(async () => (await page.locator('.page').textContent()) !== before);
      await settled(page);
      if (children.length === 3) expect(await topOf(page, 'r50')).to.be.within(0, y);
      else expect(await topOf(page, 'r50')).to.be.closeTo(y, 1);
    }
  });

  it('lays out groups as their children, rows as the cells of a grid, and a long name on one line', async () => {
    const name = label('a_very_long_file_name_with_no_place_to_break_2024.gcode');
    const line = {
      kind: 'row',
      id: '',
      children: [name, ...['Up', 'Down', 'Remove'].map((id) => button(id))],
    };
    const grid = {
      kind: 'grid',
      id: '',
      columns: 2,
      children: [list('cells', [group(button('a')), group(button('b'))])],
    };
    const split = {
      kind: 'split',
      id: '',
      direction: 'row',
      ratio: 0.25,
      children: [{ ...group(), id: 'part' }, group(button('d'))],
    };
    const chips = {
      ...list(
        'chips',
        names(9).map((id) => group(button(id, `Chip ${id}`))),
      ),
      direction: 'row',
    };
    const { page, rows, send } = await openRaw({
      kind: 'stack',
      id: '',
      children: [
        { kind: 'card', id: '', children: [list('l', [group(line)])] },
        grid,
        split,
        chips,
      ],
    });
    rows('part', [button('c')]);
    await control(page, 'c').waitFor();
    const boxes = (...ids) => Promise.all(ids.map((id) => element(page, id).boundingBox()));
    const [up, remove, a, b, c, d, r0, r1, r8] = await boxes(
      'Up',
      'Remove',
      'a',
      'b',
      'c',
      'd',
      'r0',
      'r1',
      'r8',
    );
    expect([up.y, a.y, r0.y]).to.deep.equal([remove.y, b.y, r1.y]);
    expect(up.x).to.be.above(70);
    expect(d.width / c.width).to.be.closeTo(3, 0.1);
    expect(r8.y).to.be.above(r0.y);
    send({ type: 'SetProperty', id: 'cells', name: 'empty', value: true });
    rows('cells', [group({ ...label('Nothing'), id: 'none' })]);
    await until(async () => expect((await boxes('none'))[0].width).to.equal(336));
  });
});

describe('a table on the page', () => {
  const cell = (content) => ({
    kind: 'tableCell',
    id: '',
    ...(typeof content === 'string' ? { note: content } : { children: [content] }),
  });
  const head = (note) => ({ kind: 'tableHead', id: note, note, enabled: true });
  const table = (heads, cellsOf, count = 40) => ({
    kind: 'table',
    id: '',
    children: [
      { kind: 'tableRow', id: '', children: heads.map(head) },
      list(
        'l',
        names(count).map((id) =>
          group({ kind: 'tableRow', id, enabled: true, children: cellsOf(id).map(cell) }),
        ),
      ),
    ],
  });

  it('clicks heads, rows and the controls in them apart, by touch and by key', async () => {
    const { page, clicks, send, rows } = await openRaw(
      table(['Name', 'Act'], (id) => [id, button(`stop-${id}`, 'Stop')]),
    );
    await page.getByRole('columnheader', { name: 'Name' }).tap();
    await page.getByText('r2', { exact: true }).tap();
    await control(page, 'stop-r4').tap();
    await page.getByRole('button', { name: 'Select r6' }).press('Enter');
    await control(page, 'stop-r6').press('Enter');
    await control(page, 'Act').press('Space');
    await until(() =>
      expect(clicks()).to.deep.equal(['Name', 'r2', 'stop-r4', 'r6', 'stop-r6', 'Act']),
    );
    send({ type: 'SetProperty', id: 'Name', name: 'sorted', value: 'descending' });
    await page.locator('th[aria-sort=descending]').waitFor();
    await element(page, 'r39').scrollIntoViewIfNeeded();
    expect(await topOf(page, 'Name')).to.be.closeTo(0, 1);
    await expectAccessible(page);
    send({ type: 'SetProperty', id: 'l', name: 'empty', value: true });
    rows('l', [group(label('Nothing'))]);
    await page.getByText('Nothing').waitFor();
    expect(await page.getByRole('row').count()).to.equal(1);
  });

  it('lines up the columns of many rows, and widens one for what scrolls into view', async () => {
    const cellsOf = (id) => [id, id === 'r290' ? 'WWWWWWWWWWWWWWWWWWWW' : '1', 'x'];
    const { page } = await openRaw(table(['A', 'B', 'C'], cellsOf, 300));
    await element(page, 'r290').scrollIntoViewIfNeeded();
    await until(async () => {
      const text = await page.getByText('WWW').boundingBox();
      const [head, next] = await Promise.all([
        element(page, 'C').boundingBox(),
        element(page, 'r289').getByText('x').boundingBox(),
      ]);
      expect(head.x).to.be.within(text.x + text.width, next.x);
      return expect(head.y).to.be.within(0, 200);
    });
    const session = await page.context().newCDPSession(page);
    const { nodes } = await session.send('Accessibility.getFullAXTree');
    expect(nodes.map(({ role }) => role?.value)).to.include.members([
      'table',
      'row',
      'columnheader',
      'cell',
    ]);
  });

  it('scrolls inside itself when it is wide, with its header in view', async () => {
    const heads = names(8).map((name) => `Column ${name}`);
    const { page } = await openRaw(table(heads, (id) => heads.map(() => `Text of ${id}`)));
    await page.locator('.wide').waitFor();
    const y = await topOf(page, 'Column r0');
    await page.locator('.wide').evaluate((each) => each.scrollTo(200, 500));
    const lefts = await page
      .locator('tr > :nth-child(5)')
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().x));
    expect([
      new Set(lefts).size,
      await topOf(page, 'Column r0'),
      await page.locator('.page').evaluate((each) => each.scrollWidth),
    ]).to.deep.equal([1, y, 360]);
  });
});

describe('a dialog on the page', () => {
  const dialog = (id, ...children) => ({ kind: 'dialog', id, title: id, children });

  it('is modal, stacks, and asks to be dismissed at Escape, Back and its button', async () => {
    const { page, rows, packets, send, show } = await openRaw(button('under'));
    await control(page, 'under').focus();
    rows('', [dialog('One', field('name'))]);
    await page.locator('[data-id=name] :focus').waitFor();
    await page.keyboard.type('ab');
    show({ ...label('New'), id: 'under' });
    send({ type: 'SetNote', id: 'under', note: 'Live' });
    await page.getByText('Live').waitFor();
    await page.keyboard.type('c');
    expect(await control(page, 'name').inputValue()).to.equal('abc');
    await expectAccessible(page);

    rows('', [[0, 1], dialog('Two', label('Top'))]);
    await page.getByText('Top').waitFor();
    await page.keyboard.press('Escape');
    await page.goBack();
    await element(page, 'Two').getByRole('button', { name: 'Close' }).tap();
    await until(() =>
      expect(packets('Dismiss').map(({ id }) => id)).to.deep.equal(['Two', 'Two', 'Two']),
    );
    expect(
      await page
        .locator('dialog')
        .evaluateAll((all) => all.map((each) => each.closest('[inert]') !== null)),
    ).to.deep.equal([true, false]);
    rows('', [[0, 1]]);
    await page.locator('[data-id=name] :focus').waitFor();
    rows('', []);
    await page.locator('.shell > main:not([inert])').waitFor();
  });

  it('shows the error of a form as an alert, and is unusable while offline', async () => {
    const buttons = { kind: 'row', id: '', children: [button('Revert'), button('Save')] };
    const { page, rows, send, proxy } = await openRaw(label('x'));
    rows('', [dialog('d', { kind: 'form', id: 'f', children: [group(field('name')), buttons] })]);
    send({ type: 'SetProperty', id: 'f', name: 'error', value: 'The disk is full' });
    await page.getByRole('alert').getByText('The disk is full').waitFor();
    await expectAccessible(page);
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    await page.locator('[inert] > dialog').waitFor();
    proxy.isDown = false;
    await online(page);
    await page.locator('[data-id=name] :focus').waitFor();
  });
});
