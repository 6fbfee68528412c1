import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect } from 'chai';
import { parse } from 'yaml';
import { loadFile } from '../../lib/cli/run/panel-file';
import { panelSchema } from '../../lib/data/schema';
import { ROOT } from '../support/program';
import { fileWith, panelWith } from '../support/run';

const filesIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => join(ROOT, folder, name));

describe("the schema of a panel's file", () => {
  let fits;
  before(() => (fits = new Ajv().compile(panelSchema())));

  it('takes the demos and the sample of version 1, as the command does', async () => {
    const files = [...filesIn('demos'), ...filesIn('spec/fixtures/run')];
    expect(files).to.have.length.above(3);
    for (const file of files) {
      expect(fits(parse(readFileSync(file, 'utf8'))), file).to.equal(true);
      expect((await loadFile(file)).faults).to.deep.equal([]);
    }
  });

  for (const wrong of [
    { shows: [] },
    { show: { type: 'slidr' } },
    { show: [{ type: 'row', children: [{ type: 'slider', mxa: 1 }] }] },
    { show: { type: 'slider', max: 'high' } },
    { show: { type: 'label', tone: 'red' } },
    { show: { type: 'grid', columns: 100 } },
    { show: { type: 'button', run: [{ bnid: 'a' }] } },
    { poll: { a: { run: 'a', read: 'xml' } } },
  ])
    it(`refuses ${JSON.stringify(wrong)}, as the command does`, async () => {
      expect(fits(wrong)).to.equal(false);
      expect((await loadFile(fileWith(wrong))).faults).to.have.length(1);
    });
});

describe('the sample of the lines of version 1', () => {
  it('is taken whole', async () => {
    const text = readFileSync(join(ROOT, 'spec/fixtures/run/version-1.jsonl'), 'utf8');
    const { phone } = panelWith(...text.trim().split('\n'));
    const ada = await phone();
    expect(ada.value('Target')).to.equal(900);
    expect(ada.text()).to.include('Öfen an');
    expect((await phone({ role: 'guest' })).value('Kiln')).to.equal(21.5);
  });
});
