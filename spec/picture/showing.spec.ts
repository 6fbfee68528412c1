import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, image } from '../../lib';
import { tauClient } from '../support/clients';
import { start } from '../support/server';
import { until } from '../support/wait';
import { fixture } from './support';

const frame = (grey) => ({ width: 1000, height: 500, data: Buffer.alloc(2e6, grey) });

async function onTau(content) {
  const server = await start((connection) => void connection.show(content), { tauPort: 0 });
  return tauClient(server.tauPort);
}

describe('a TAU client', () => {
  it('gets the note of a picture that it cannot show, until one comes that it can', async () => {
    const source = new BehaviorSubject(fixture('tiles.gif'));
    const client = await onTau(
      column(
        image({ id: 'i', note: 'The yard', source }),
        button({ id: 'b', note: 'Go', image: source }),
      ),
    );
    expect(client.node('i')).to.include({ kind: 'label', note: 'The yard' });
    expect(client.node('b').image).to.equal(undefined);
    expect(client.ofType('PutImage')).to.eql([]);
    source.next(fixture('rgb.png'));
    await until(() => client.node('i').image);
    source.next(fixture('tiles.webp'));
    await until(() => client.note('i') === 'The yard');
  });

  it('gets large frames scaled to its screen while a camera runs, and then the last', async () => {
    const source = new BehaviorSubject(frame(0));
    const client = await onTau(image({ id: 'i', source }));
    const shown = () => client.screen.images.byId.get(client.node('i').image);
    let grey = 0;
    while (client.ofType('PutImage').length < 3) {
      source.next(frame(++grey % 200));
      await new Promise(setImmediate);
    }
    source.next(frame(250));
    await until(() => shown()?.data[0] === 250);
    expect(shown()).to.include({ width: 360, height: 180 });
  });
});
