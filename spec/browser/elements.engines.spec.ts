import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import * as tau from '../../lib';
import { expectToFit, inEachEngine, openIn } from '../support/engines';

const load = (file) => createRequire(__filename)(`./elements/${file}`);

/**
 * Each file in elements/ exports trials, by the names of their builders. A trial is given `show`,
 * which opens an element and gives the tab.
 */
const trials = Object.assign(
  {},
  ...readdirSync(join(__dirname, 'elements')).flatMap((file) => Object.values(load(file))),
);

describe('the trials of elements', () => {
  it('leave out no public builder', () => {
    const builders = Object.keys(tau).filter(
      (name) =>
        !['serve', 'TauError', 'pick', 'poll', 'property', 'history', 'propsOf', 'words'].includes(
          name,
        ),
    );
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
