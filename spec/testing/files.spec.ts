import { Readable } from 'node:stream';
import { expect } from 'chai';
import { button, column, fileInput, list } from '../../lib';
import { phoneFor, showing } from '../support/phone';
import { rejection } from '../support/wait';
import { inbox } from '../support/files';

describe('files in rx-tau/testing', () => {
  it('are uploaded, also in a row', async () => {
    const { files, input } = inbox({ note: 'Print' });
    const { phone } = await showing(list({ items: ['a', 'b'], key: String }, () => input));
    await phone.row('a').upload('Print', { name: '../a.gcode', content: 'G28' });
    const content = new Uint8Array(300_000).fill(7);
    await phone.row('b').upload('file', { name: 'b.png', content, type: 'image/png' });
    expect(files.map(({ name, type, bytes }) => [name, type, bytes])).to.deep.equal([
      ['a.gcode', 'application/octet-stream', Buffer.from('G28')],
      ['b.png', 'image/png', Buffer.from(content)],
    ]);
  });

  it('can be cut, and are refused where a user would be', async () => {
    const { files, input } = inbox({ maxBytes: 4 });
    const { phone } = await showing(column(input, inbox({ id: 'off', enabled: false }).input));
    await phone.upload('file', { name: 'a', content: 'abcd', cutAfter: 2 });
    expect(files[0].error.message).to.include('cut off');
    const file = { name: 'a', content: 'abcde' };
    expect((await rejection(phone.upload('file', file))).message).to.include('maxBytes');
    expect((await rejection(phone.upload('off', file))).message).to.include('disabled');
  });

  it('are downloaded, if they come whole', async () => {
    async function* broken() {
      yield 'half';
      throw new Error('The disk broke');
    }
    const phone = await phoneFor((connection) => {
      const onClick = () => connection.download('log.txt', 'é');
      connection.show(button({ note: 'Save', onClick }));
    });
    await phone.click('Save');
    expect(await phone.connection.download('b', Readable.from(broken()))).to.equal(false);
    expect(phone.downloads).to.deep.equal([{ name: 'log.txt', content: Buffer.from('é') }]);
  });

  it('have a stand-in for TAU', async () => {
    const { phone, codes } = await showing(inbox({ note: 'Print' }).input, { kind: 'tau' });
    expect(phone.text()).to.equal('Print\nTo send a file, open this panel in a browser.');
    await rejection(phone.upload('file', { name: 'a', content: '' }));
    expect(codes()).to.deep.equal([]);
  });

  it('need an input whose props make sense', () => {
    expect(() => fileInput({ id: 'f' })).to.throw(/"f", there is no onFile/);
    expect(() => inbox({ maxBytes: '1 MB' })).to.throw(/maxBytes must be a whole number/);
    expect(() => inbox({ capture: 'back' })).to.throw(/"user" or "environment"/);
  });
});
