import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, defer, map, Observable, Subject } from 'rxjs';
import { button, label, list, log, select, slider, stack, textInput } from '../../lib';
import { toLayout } from '../../lib/layout/layout';
import { DEFAULT_LIMITS } from '../../lib/protocol/limits';
import { append } from '../../lib/protocol/tree';
import { LogSlot } from '../../lib/scene/log-slot';
import { Scene } from '../../lib/scene/scene';

/** A scene with no connection. `heard` is all that it emits and reports. */
function sceneOf(content, limits = {}) {
  const heard = [];
  const takeAll = (instance) => {
    instance.slots.forEach((slot) => slot.take());
    instance.takeChildren();
    instance.children.forEach(takeAll);
  };
  const scene = new Scene({
    limits: { ...DEFAULT_LIMITS, ...limits },
    report: ({ code }) => heard.push(code),
  });
  scene.input.act$.subscribe(({ kind, id, value }) =>
    heard.push(kind === 'click' ? `clicked ${id}` : `edited ${id} ${value}`),
  );
  scene.change$.subscribe((change) => {
    if (change.owner) heard.push(`changed ${change.owner.name} ${change.name}`);
    else if (change === 'shown') scene.layout.roots.forEach(takeAll);
    else if (!change.removed) heard.push(`rearranged ${change.name}`);
    else if (change.removed.element?.id) heard.push(`removed ${change.removed.name}`);
  });
  scene.show(toLayout(content));
  return { scene, heard };
}

describe('a scene', () => {
  it("holds the program's values, and speaks of a change once until it is taken", () => {
    const note$ = new BehaviorSubject('a');
    const { scene, heard } = sceneOf(label({ id: 'l', note: note$ }));
    const [slot] = scene.find('l').slots;
    ['b', 'c'].forEach((note) => note$.next(note));
    expect([scene.find('l').node.note, heard]).to.deep.equal(['c', ['changed l note']]);
    expect(slot.take()).to.equal(true);
    ['d', 'c'].forEach((note) => note$.next(note));
    expect([heard.length, slot.take()]).to.deep.equal([2, false]);
  });

  it('mounts and ends subtrees, and says nothing of one that has not been taken', () => {
    const [items$, note$] = [new BehaviorSubject(['a']), new Subject()];
    const { heard } = sceneOf(
      list({ id: 'l', items: items$ }, () => label({ id: 'x', note: note$ })),
    );
    items$.next(['b']);
    note$.next('new');
    items$.next([]);
    expect(heard.filter((line) => !line.endsWith('empty'))).to.deep.equal([
      'rearranged l',
      'removed l/a/x',
      'removed l/b/x',
    ]);
    expect(note$.observed).to.equal(false);
  });

  it('checks input, and has what it refuses put right', () => {
    const { scene, heard } = sceneOf(stack(slider({ id: 's' }), button({ id: 'b' })));
    scene.input.edit(scene.find('s'), 101, true);
    scene.input.edit(scene.find('s'), 7, true);
    scene.input.click('b', scene.find('b'));
    expect(heard).to.deep.equal(['changed s value', 'refused-input', 'edited s 7', 'clicked b']);
  });

  it('subscribes what comes before it lets go of what leaves', () => {
    const calls = [];
    const note = new Observable(() => (calls.push('on'), () => calls.push('off')));
    const part$ = new BehaviorSubject(label(note));
    const { scene } = sceneOf(stack(part$));
    part$.next(label(note));
    scene.show(toLayout(label(note)));
    scene.end();
    expect(calls).to.deep.equal(['on', 'on', 'off', 'on', 'off', 'off']);
  });

  it('stops a part that holds itself at the limit of depth', () => {
    const endless = defer(() => [stack(endless)]);
    expect(sceneOf(stack(endless)).heard).to.deep.equal(['limit']);
  });

  it('leaves nothing subscribed when a row that is being made replaces the layout', () => {
    const [items$, note$] = [new BehaviorSubject([]), new Subject()];
    const replace = defer(() => (scene.show(toLayout(label(''))), note$));
    const { scene } = sceneOf(list({ items: items$ }, () => stack(label(replace), label(note$))));
    items$.next([1, 2]);
    expect([note$.observed, items$.observed]).to.deep.equal([false, false]);
  });

  it('binds a subject of another copy of RxJS both ways', () => {
    const inner = new BehaviorSubject('a');
    const foreign = {
      lift() {},
      subscribe: (observer) => inner.subscribe(observer),
      next: (value) => inner.next(value),
      getValue: () => inner.value,
    };
    const { scene } = sceneOf(textInput({ id: 't', value: foreign }));
    scene.input.edit(scene.find('t'), 'b', true);
    expect(inner.value).to.equal('b');
  });

  it('starts an input on options or bounds that come late, and leaves it after that', () => {
    const [options$, min$] = [new BehaviorSubject([]), new Subject()];
    const { scene } = sceneOf(
      stack(select({ id: 's', options: options$ }), slider({ id: 'n', min: min$ })),
    );
    const values = () => ['s', 'n'].map((id) => scene.find(id).node.value);
    options$.next(['Barn', 'House']);
    min$.next(10);
    expect(values()).to.deep.equal(['Barn', 10]);
    options$.next(['House']);
    min$.next(20);
    expect(values()).to.deep.equal(['Barn', 10]);
  });

  it('ends the history of a log with the log', () => {
    const lines = new Subject();
    const { scene } = sceneOf(log({ lines: lines.pipe(map(String)) }));
    scene.clear();
    expect(lines.observed).to.equal(false);
  });
});

describe("a history's revisions", () => {
  it('add up to what turns the last items that were taken into the present ones', () => {
    const revision = fc.record({ drop: fc.nat(3), items: fc.array(fc.nat(), { maxLength: 6 }) });
    fc.assert(
      fc.property(fc.array(fc.array(revision)), (batches) => {
        const [server, client] = [0, 1].map(() => ({ items: [], keep: 4 }));
        const owner = { changed() {}, assign() {} };
        const slot = new LogSlot(owner, 'items', { mode: 'list', read: (x) => x }, server);
        for (const batch of batches) {
          batch.forEach((each) => slot.next(each));
          const { items, drop } = slot.pending;
          if (slot.take()) append(client, items, drop);
          expect(client.items).to.deep.equal(server.items);
        }
      }),
    );
  });
});
