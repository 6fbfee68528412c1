import { of } from 'rxjs';
import { label } from '../../lib';
import { expectToFit, inEachEngine, openIn } from '../support/engines';
import { collect, until } from '../support/wait';

inEachEngine('an alarm', (engine) => {
  it('fits a narrow screen, and is acknowledged over a dialog', async () => {
    const { tab, server } = await openIn(engine, (c) => c.show(label('Beneath')), { width: 320 });
    const events = collect(server.alarm$);
    void server.connections[0].confirm('Go on?');
    server.alarm('The kiln in the back room', of('The door is open, and it is at 1290 °C'));
    await tab.waitForText('1290', '.alarm');
    await expectToFit(tab);
    await until(
      async () => events.length === 2 || void (await tab.click('.alarm .action')),
      20_000,
    );
    await tab.waitFor('.alarm[hidden]');
  });
});
