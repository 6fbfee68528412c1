import { expect } from 'chai';
import * as tau from '../../lib';
import { expectToFit, inEachEngine, openIn } from '../support/engines';
import { containers } from './elements/containers';
import { inputs } from './elements/inputs';
import { outputs } from './elements/outputs';
import { structure } from './elements/structure';

/** For each builder, a trial. It is given `show`, which opens an element and gives the tab. */
const trials = { ...containers, ...inputs, ...outputs, ...structure };

describe('the trials of elements', () => {
  it('leave out no public builder', () => {
    const builders = Object.keys(tau).filter((name) => !['serve', 'TauError'].includes(name));
    expect(builders.filter((name) => !(name in trials))).to.deep.equal([]);
  });
});

inEachEngine('an element, 320 px wide,', (engine) => {
  for (const [name, trial] of Object.entries(trials))
    it(`${name} works and fits`, async () => {
      let opened;
      await trial(async (element) => {
        opened = await openIn(engine, (connection) => connection.show(element), { width: 320 });
        await expectToFit(opened.tab);
        return opened.tab;
      });
      await expectToFit(opened.tab);
      expect(opened.server.errors).to.deep.equal([]);
    });
});
