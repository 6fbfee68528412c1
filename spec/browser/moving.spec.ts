import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { expectAccessible, pointIn } from '../support/browser';
import { line, openTouched } from '../support/touch';
import { until } from '../support/wait';

async function openList(count, { obeys = true, wrap = tau.stack } = {}) {
  const [items, moves] = [new BehaviorSubject(Array.from({ length: count }, (_, at) => at)), []];
  function onMove(key, before) {
    moves.push({ key, before });
    const rest = items.value.filter((each) => each !== key);
    if (obeys)
      items.next(rest.toSpliced(before === undefined ? count : rest.indexOf(before), 0, key));
  }
  const rowOf = (_, key) =>
    tau.item({ note: `Row ${key}.`, detail: key === 1 ? 'A\nB' : undefined });
  const panel = await openTouched((connection) =>
    connection.show(wrap(tau.list({ items, onMove }, rowOf))),
  );
  const row = (key) => panel.page.locator('.movable', { hasText: `Row ${key}.` });
  const handle = (key) => row(key).locator('.handle');
  async function dragTo(key, target) {
    const from = await pointIn(handle(key));
    await panel.fingers.down(1, from);
    for (const point of line(from, target.x - from.x, target.y - from.y))
      await panel.fingers.move(1, point);
  }
  await handle(0).waitFor();
  return { ...panel, items, moves, row, handle, dragTo };
}

describe('a row with a handle', () => {
  it('follows a finger past rows of any height, and passes axe', async () => {
    const { page, items, handle, dragTo, fingers } = await openList(4);
    await expectAccessible(page);
    await dragTo(0, await pointIn(handle(2)));
    await fingers.up(1);
    await until(() => expect(items.value).to.deep.equal([1, 2, 0, 3]));
  });

  it('moves among the cells of a grid', async () => {
    const wrap = (rows) => tau.stack(tau.grid({ columns: 2 }, rows));
    const { items, handle, dragTo, fingers } = await openList(4, { wrap });
    await dragTo(3, await pointIn(handle(0)));
    await fingers.up(1);
    await until(() => expect(items.value).to.deep.equal([3, 0, 1, 2]));
  });

  it('waits where it was dropped, and goes back if the program keeps its order', async () => {
    const { moves, row, handle, dragTo, fingers } = await openList(3, { obeys: false });
    const topOf = async () => (await row(0).boundingBox()).y;
    const start = await topOf();
    await dragTo(0, await pointIn(handle(2)));
    await fingers.up(1);
    expect(await topOf()).to.be.above(start + 80);
    await until(async () => (await topOf()) === start);
    expect(moves).to.deep.equal([{ key: 0, before: undefined }]);
  });

  it('scrolls a long list at its edge, up to its end', async () => {
    const { items, row, dragTo, fingers } = await openList(16);
    await dragTo(0, { x: 320, y: 635 });
    await until(async () => (await row(0).boundingBox()).y > (await row(15).boundingBox()).y);
    await fingers.up(1);
    await until(() => items.value.at(-1) === 0);
  });

  it('is not moved by a drag during which the rows change', async () => {
    const { items, moves, handle, dragTo, fingers, roundTrip } = await openList(4);
    await dragTo(0, await pointIn(handle(2)));
    items.next([0, 3, 2, 1]);
    await roundTrip();
    await fingers.up(1);
    await roundTrip();
    expect(moves).to.deep.equal([]);
  });

  it('moves by the arrow keys and for a screen reader, and keeps the focus', async () => {
    const { page, items, row, handle, roundTrip } = await openList(3);
    await handle(0).focus();
    for (const expected of ['1,0,2', '1,2,0', '1,2,0']) {
      await page.keyboard.press('ArrowDown');
      await until(() => expect(String(items.value)).to.equal(expected));
      await roundTrip();
    }
    await row(0).getByRole('button', { name: 'Move up' }).dispatchEvent('click');
    await until(() => expect(items.value).to.deep.equal([1, 0, 2]));
  });
});
