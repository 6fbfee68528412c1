import { expect } from 'chai';
import { compile } from '../support/compile';

describe('the state of a custom widget, to the compiler,', () => {
  it('is typed by its subjects', () => {
    const wrong = [
      `state: { when: new Date() }`,
      `state: { run: of(() => 1) }`,
      `state: { a: 1 }, accepts: { a: () => true }`,
      `state: { n }, accepts: { m: () => true }`,
      `state: { n }, accepts: { n: t.string }`,
      `state: { n }, accepts: { n: (value) => value < 5 }`,
      `messages: of(new Map<string, number>())`,
    ];
    const source = `
      import * as t from 'io-ts';
      import { BehaviorSubject, of, Subject } from 'rxjs';
      import { button, type Connection, custom } from 'rx-tau';
      interface Spot { x: number; tags?: string[] }
      declare const connection: Connection, spot: BehaviorSubject<Spot | null>;
      const n = new BehaviorSubject(1);
      const ui = connection.show(custom({
        id: 'map', module: 'a.js', state: { n, spot, zoom: of(2), name: 'x', on: true, spots: [] as Spot[] },
        accepts: { n: (value) => typeof value === 'number', spot: t.union([t.null, t.type({ x: t.number })]) },
        messages: new Subject<Spot | { content: string; buffers: Buffer[] }>(),
        fallback: button({ id: 'home' }),
      }));
      ui.clicks('home'); ui.visible('map');
      custom({ module: 'a.js', messages: new Subject<void>() });
      ${wrong.map((props) => `// @ts-expect-error\ncustom({ module: 'a.js', ${props} });`).join('\n')}`;
    expect(compile({ custom: source }).errors).to.deep.equal([]);
  }).timeout(60_000);
});
