import { Readable } from 'node:stream';
import { expect } from 'chai';
import { stack } from '../../lib';
import { closeBrowser, expectToFit, inEachEngine, openIn } from '../support/engines';
import { collect } from '../support/wait';
import { inbox } from '../support/files';

inEachEngine('files', (engine) => {
  // Its bar of downloads keeps the window wider than 320 px.
  if (engine === 'webkit') after(() => closeBrowser(engine));

  it('are transferred with the link left up, and a long name fits', async () => {
    const { files, input } = inbox();
    const { tab, server } = await openIn(engine, (c) => void c.show(stack(input)), { width: 320 });
    const [connection] = server.connections;
    const online = collect(connection.online$);
    await tab.evaluate(() => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([new Uint8Array(300_000)], 'long-name-'.repeat(10)));
      const chooser = Object.assign(document.querySelector('[type=file]'), { files: chosen.files });
      chooser.dispatchEvent(new Event('change'));
    });
    await tab.waitForText('Sent');
    expect(files[0].bytes).to.have.length(300_000);
    await expectToFit(tab);
    // Firefox would save it in the user's own folder.
    if (engine !== 'firefox')
      expect(await connection.download('a.txt', Readable.from(['text']))).to.equal(true);
    expect(online).to.deep.equal([true]);
  });
});
