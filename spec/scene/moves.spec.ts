import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { label, list, stack } from '../../lib';
import { connect } from '../../lib/testing';
import { rejection } from '../support/wait';

async function open(options?) {
  const [items, moves] = [new BehaviorSubject([1, 2, 3]), []];
  const onMove = (key, before) => void moves.push({ key, before });
  const rowOf = (_, key) => label(`Row ${key}`);
  const phone = await connect(
    (connection) =>
      connection.show(
        stack(
          list({ id: 'mine', items, onMove }, rowOf),
          list({ id: 'other', items: [7], onMove }, rowOf),
          list({ id: 'fixed', items: [9] }, rowOf),
        ),
      ),
    options,
  );
  return { phone, items, moves };
}

describe('a list with onMove', () => {
  it('is told the keys as they were given, and keeps its order until it emits', async () => {
    const { phone, moves } = await open();
    await phone.move(3, 1);
    await phone.move('Row 1');
    expect(moves).to.deep.equal([
      { key: 3, before: 1 },
      { key: 1, before: undefined },
    ]);
    expect(phone.rows('mine')).to.deep.equal(['1', '2', '3']);
  });

  it('is not told of a move that changes nothing', async () => {
    const { phone, moves } = await open();
    for (const before of [1, 2]) await phone.move(1, before);
    await phone.move(3);
    expect(moves).to.deep.equal([]);
    expect(phone.errors).to.deep.equal([]);
  });

  it('refuses a move into another list, and of or before a row that has left', async () => {
    const { phone, items, moves } = await open();
    const [first, second] = (phone.prop('mine', 'children') as []).map(
      ({ children }) => children[0].id,
    );
    await phone.move(1, 7);
    items.next([1, 3]);
    await phone.send({ type: 'Move', id: second, before: first });
    await phone.send({ type: 'Move', id: first, before: second });
    await phone.send({ type: 'Move', id: 'mine' });
    expect(moves).to.deep.equal([]);
    expect(phone.errors.map(({ code }) => code)).to.deep.equal(Array(4).fill('refused-input'));
    expect((await rejection(phone.move(9))).message).to.include('it has no handle');
  });

  it('has buttons for one place up and down on a TAU client', async () => {
    const { phone, moves } = await open({ kind: 'tau' });
    const buttons = [];
    const collect = (node) =>
      node.kind === 'button' ? buttons.push(node) : node.children?.forEach(collect);
    collect(phone.packets.findLast(({ type }) => type === 'LayoutUpdate').layout.pages[0].root);
    for (const { id } of buttons.slice(0, 6)) await phone.send({ type: 'ButtonClick', id });
    expect(moves).to.deep.equal([
      { key: 1, before: 3 },
      { key: 2, before: 1 },
      { key: 2, before: undefined },
      { key: 3, before: 2 },
    ]);
  });

  it('must be given a function, and cannot be windowed', () => {
    expect(() => list({ items: [1], onMove: 5 }, () => null)).to.throw(/onMove must be a function/);
    const windowed = { items: [1], onMove() {}, windowed: true };
    expect(() => list(windowed, () => null)).to.throw(/cannot be windowed/);
  });
});
