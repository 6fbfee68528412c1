import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { byId, eventually, inEachEngine, openIn } from '../support/engines';

inEachEngine('a drag with the mouse', (engine) => {
  it('moves a pad and a fader past their edges, and selects no text', async () => {
    const [stick$, level$] = [new BehaviorSubject({ x: 0, y: 0 }), new BehaviorSubject(0)];
    const { tab } = await openIn(engine, (connection) =>
      connection.show(
        tau.stack(
          tau.label({ id: 'above', note: 'Text that a drag could select' }),
          tau.pad({ id: 'pad', note: 'Camera', value: stick$ }),
          tau.slider({ id: 'fader', note: 'Level', value: level$, direction: 'vertical' }),
        ),
      ),
    );
    for (const from of [byId('pad', '.tile'), byId('fader', 'input')]) {
      await tab.hover(from);
      await tab.down();
      await tab.hover(from, { down: 0.1 });
      await tab.hover(byId('above'), { across: 0.2 });
      await tab.up();
      expect(await tab.evaluate(() => String(getSelection()))).to.equal('');
    }
    await eventually(() => [stick$.value.y, level$.value], [1, 100]);
  });
});
