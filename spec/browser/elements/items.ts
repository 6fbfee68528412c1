import { expect } from 'chai';
import * as tau from '../../../lib';
import { eventually, expectToFit } from '../../support/engines';

export const items = {
  async item(show) {
    const done = [];
    const note = 'The reading lamp beside the large sofa';
    const tab = await show(
      tau.stack(
        tau.item(
          { note, detail: 'Living room', onClick: () => done.push('open') },
          tau.toggle({ onChange: () => done.push('switch') }),
        ),
        tau.item({ note: 'Brightness' }, tau.slider({ value: 40 })),
        tau.item({ note: 'Firmware' }, tau.label('2.4.1'), tau.button('Update')),
        tau.item({ note, detail: 'a_path_with_no_break_'.repeat(4) }, tau.progress({ value: 1 })),
      ),
    );
    const overflow = () =>
      tab.evaluate(() =>
        [...document.querySelectorAll('.texts > *')].some(
          (text) => text.getBoundingClientRect().right > innerWidth,
        ),
      );
    await eventually(overflow, false);
    await tab.click('.item input');
    await tab.click('.item', { across: 0.02 });
    await eventually(() => done, ['switch', 'open']);
  },

  async menu(show) {
    const done = [];
    const entry = (note, props?) => tau.button({ note, onClick: () => done.push(note), ...props });
    const entries = [
      entry('Rename'),
      entry('Move', { enabled: false }),
      entry('Forget', { confirm: 'Sure?' }),
    ];
    const tab = await show(tau.stack(tau.item({ note: 'Desk' }, tau.menu(entries))));
    const focused = () =>
      tab.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    await tab.click('.opener');
    await expectToFit(tab);
    await tab.click('dialog button', { text: 'Rename' });
    await eventually(() => done, ['Rename']);
    expect(await focused()).to.equal('More');
    await tab.press('Enter');
    await tab.press('ArrowDown');
    expect(await focused()).to.equal('Forget');
    await tab.press('Enter');
    await tab.waitForText('Sure?');
    await tab.click('.question button', { text: 'Forget' });
    await eventually(() => done, ['Rename', 'Forget']);
  },
};
