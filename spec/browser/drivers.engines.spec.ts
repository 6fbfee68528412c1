// The other specs here pass when they see no fault, so these show that a fault would be seen.
import { expect } from 'chai';
import { label } from '../../lib';
import { inEachEngine, openIn } from '../support/engines';
import { misfitsIn } from '../support/engines/fit';
import { until } from '../support/wait';

const app = (connection) => connection.show(label('Hello'));

inEachEngine('the driver', (engine) => {
  it('opens an insecure context of the size that was asked for', async () => {
    const { tab } = await openIn(engine, app, { width: 320, height: 568 });
    const facts = await tab.evaluate(async () => [isSecureContext, innerWidth, innerHeight]);
    expect(facts).to.deep.equal([false, 320, 568]);
  });

  it('hears of logged errors, exceptions and rejections', async () => {
    const { tab } = await openIn(engine, app);
    await tab.evaluate(() => {
      console.error('planted 1');
      setTimeout(() => {
        void Promise.reject(new Error('planted 2'));
        throw new Error('planted 3');
      });
    });
    const errors = [];
    await until(async () => {
      errors.push(...(await tab.takeErrors()));
      return expect(errors.join().match(/planted \d/g), errors.join()).to.have.length(3);
    });
  });

  it('sees what sticks out, and a word that is split', async () => {
    const { tab } = await openIn(engine, app);
    expect(await misfitsIn(tab)).to.deep.equal([]);
    await tab.evaluate(() => {
      const { style } = document.querySelector('.label');
      Object.assign(style, { width: '20px', padding: 0, overflowWrap: 'anywhere' });
      Object.assign(style, { position: 'relative', left: '350px' });
      // Or its text would shrink to fit.
      document.querySelector('.label > .fitted').style.fontSize = '16px';
    });
    const misfits = (await misfitsIn(tab)).join();
    for (const kind of ['scrolls sideways', 'sticks out', 'split word: Hello'])
      expect(misfits).to.include(kind);
  });
});
