import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, label } from '../../lib';
import { byId, eventually, inEachEngine, openIn } from '../support/engines';
import { collect } from '../support/wait';

inEachEngine('holding', (engine) => {
  async function hold() {
    const enabled = new BehaviorSubject(true);
    let held, clicks;
    const { tab } = await openIn(engine, (connection) => {
      const ui = connection.show(
        column(
          button({ id: 'jog', note: 'Jog', enabled }),
          label({ id: 'away', note: 'Elsewhere' }),
          button({ id: 'last', note: 'Last' }),
        ),
      );
      [held, clicks] = [collect(ui.held('jog')), collect(connection.buttonClick$)];
    });
    await tab.hover(byId('jog', 'button'));
    await tab.down();
    await eventually(() => held, [false, true]);
    return {
      tab,
      enabled,
      released: () => eventually(() => held, [false, true, false]),
      /** Clicks arrive in order, so one more shows that no other is on its way. */
      async expectClicks(...ids) {
        await tab.click(byId('last', 'button'));
        await eventually(() => clicks.at(-1), 'last');
        expect(clicks).to.deep.equal([...ids, 'last']);
      },
    };
  }

  it('lasts until the button is let go, which is one click', async () => {
    const { tab, released, expectClicks } = await hold();
    await tab.up();
    await released();
    await expectClicks('jog');
  });

  it('ends with no click when the pointer slides off', async () => {
    const { tab, released, expectClicks } = await hold();
    await tab.hover(byId('away'));
    await released();
    await tab.up();
    await expectClicks();
  });

  it('ends with no click when the button is disabled', async () => {
    const { tab, enabled, released, expectClicks } = await hold();
    enabled.next(false);
    await released();
    await tab.waitFor(byId('jog', 'button:disabled'));
    await tab.up();
    await expectClicks();
  });
});
