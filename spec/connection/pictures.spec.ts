import { expect } from 'chai';
import { Subject } from 'rxjs';
import { button, image, label, row } from '../../lib';
import { showing } from '../support/phone';
import { turns } from '../support/wait';

const pixel = (red) => ({ width: 1, height: 1, data: Uint8Array.of(red, 2, 3, 255) });
const puts = (packets) => packets.filter(({ type }) => type === 'PutImage');

describe('pictures on a connection', () => {
  it('go to a browser compressed, and to a TAU client as ARGB', async () => {
    const content = image({ id: 'i', source: pixel(1) });
    expect((await showing(content)).phone.picture('i').format).to.equal('png');
    const { format, data } = (await showing(content, { kind: 'tau' })).phone.picture('i');
    expect([format, [...data]]).to.deep.equal(['argb', [255, 1, 2, 3]]);
  });

  for (const kind of ['browser', 'tau']) {
    it(`are sent to a ${kind} client once, across elements and layouts, and then released`, async () => {
      const both = () => row(image({ source: pixel(1) }), button({ id: 'b', image: pixel(1) }));
      const { phone, connection } = await showing(both(), { kind });
      connection.show(both());
      await turns();
      expect(puts(phone.packets)).to.have.length(1);
      expect(phone.picture('b')).to.have.property('data');
      connection.show(label(''));
      await turns();
      expect(phone.packets.at(-1)).to.deep.equal({
        type: 'ClearLayoutImageRef',
        id: puts(phone.packets)[0].id,
      });
    });

    it(`take two ids on a ${kind} client for a whole stream of frames, and skip stale ones`, async () => {
      const frames$ = new Subject();
      const { phone, codes } = await showing(image({ id: 'i', source: frames$ }), { kind });
      for (let frame = 0; frame < 100; frame++) {
        frames$.next(pixel(255));
        frames$.next(pixel(frame));
        await turns(1);
      }
      expect(puts(phone.packets)).to.have.length(100);
      expect(new Set(puts(phone.packets).map(({ id }) => id)).size).to.equal(2);
      frames$.next(undefined);
      await turns();
      expect([phone.picture('i'), codes()]).to.deep.equal([undefined, []]);
    });
  }

  it('name a broken file: at once for a constant, and on error$ for a stream', async () => {
    expect(() => image({ source: 'no-such.png' })).to.throw(/no-such\.png/);
    const source$ = new Subject();
    const { phone } = await showing(image({ id: 'i', source: source$ }));
    for (const source of [pixel(1), 'no-such.png']) {
      source$.next(source);
      await turns();
    }
    expect(phone.errors[0].message).to.match(/image "i".*no-such\.png/);
    expect(phone.picture('i').format).to.equal('png');
  });
});
