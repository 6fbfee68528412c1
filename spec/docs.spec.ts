import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { expect } from 'chai';
import * as rxjs from 'rxjs';
import ts from 'typescript';
import * as tau from '../lib';
import { connect } from '../lib/testing';
import { compile } from './support/compile';
import { ROOT } from './support/program';
import { panelWith } from './support/run';
import { samplesIn } from './support/samples';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith('.md'))
  .map((name) => join(ROOT, name));
const read = (file) => readFileSync(file, 'utf8');

/** The pages whose samples may leave out their imports. */
const WITH_FRAGMENTS = /(elements|files|inputs|outputs|pictures|structure)\.md$/;

/** The files that the package holds and a reader can open. */
const PACKED = /^(README\.md|LICENSE|docs\/[\w-]+\.md|docs\/images\/[\w.-]+)$/;
const MAX_WORDS = 28_000;

const sourcesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => read(join(ROOT, folder, name)))
    .join('\n');

/** Runs a sample, and gives the value of its last statement. */
function evaluate(code) {
  const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const run = new Function('exports', 'require', 'code', 'return eval(code)');
  return run({}, (name) => ({ 'rx-tau': tau, rxjs })[name], ts.transpile(code, options));
}

describe('the docs', () => {
  it(`have at most ${MAX_WORDS} words`, () => {
    const words = pages.flatMap((page) => read(page).match(/\S+/g));
    expect(words.length).to.be.at.most(MAX_WORDS);
  });

  it('have code samples that compile', () => {
    const inScope = `import { ${Object.keys(tau)} } from 'rx-tau'; import { from, map, of } from 'rxjs';\n`;
    const samples = pages.flatMap((page) =>
      samplesIn(page).map(({ code }, at) => [
        `${basename(page, '.md')}-${at + 1}`,
        WITH_FRAGMENTS.test(page) && !code.includes('import ') ? inScope + code : code,
      ]),
    );
    expect(samples.length).to.be.above(30);
    expect(compile(Object.fromEntries(samples)).errors).to.deep.equal([]);
  }).timeout(120_000);

  it('link only to headings and files that the package holds', () => {
    const anchorsOf = (file) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const page of pages) {
      for (const [link, path, anchor] of read(page).matchAll(
        /(?:]\(|src=")(?!https:)([^)"#]*)#?([^)"]*)/g,
      )) {
        const file = path ? join(dirname(page), path) : page;
        expect(existsSync(file), `${link} in ${page}`).to.equal(true);
        expect(relative(ROOT, file).replaceAll('\\', '/'), `${link} in ${page}`).to.match(PACKED);
        if (anchor) expect(anchorsOf(file), `${link} in ${page}`).to.include(anchor);
      }
    }
  });

  it('name every packet, kind of node and feature of the protocol', () => {
    const namesIn = (folder, pattern) =>
      [...sourcesIn(folder).matchAll(pattern)].map(([, name]) => name);
    const names = [
      ...namesIn('lib/protocol', /\b(?:packet|node)\(\s*'(\w+?)(?:InfoAutoUpdate)?'/g),
      ...namesIn('lib', /features\??\.includes\('(\w+)'/g),
    ];
    expect(names).to.include.members(['ButtonClick', 'slider', 'acts']);
    const text = read(join(ROOT, 'docs/protocol.md'));
    expect(names.filter((name) => !text.includes(`\`${name}\``))).to.deep.equal([]);
  });

  it('have a detail page that follows its item', async () => {
    const { code } = samplesIn(join(ROOT, 'docs/elements.md')).find(({ code }) =>
      code.includes("goTo: ['lamp'"),
    );
    const pages = evaluate(code);
    const app = (connection) => connection.show(pages);
    const [ada, bob] = [await connect(app), await connect(app)];
    for (const phone of [ada, bob]) await phone.click('Desk lamp');
    await ada.click('Remove');
    expect(ada.page).to.equal('lamps');
    expect(ada.rows()).to.deep.equal([]);
    await bob.waitFor(() => bob.page === 'lamp' && !bob.text().includes('Remove'));
    expect([...ada.errors, ...bob.errors]).to.deep.equal([]);
    await Promise.all([ada.close(), bob.close()]);
  });

  it('have a list with a detail page in JSON that works', async () => {
    const [, json] = /```json\n(.*?)```/s.exec(read(join(ROOT, 'docs/run.md')));
    const { phone, acts } = panelWith(
      { set: { beds: [{ id: 1, name: 'Basil' }] }, show: JSON.parse(json) },
      { append: { air: 21 } },
    );
    const ada = await phone();
    await ada.click('Basil');
    await ada.click('Water');
    expect(acts()).to.deep.equal([{ event: 'click', id: 'Water', row: 1 }]);
  });

  it('explain every error code', () => {
    const [union] = /type ErrorCode =[^;]*/.exec(read(join(ROOT, 'lib/protocol/errors.ts')));
    const text = pages.map(read).join();
    for (const [, code] of union.matchAll(/'(.*)'/g))
      expect(text.includes(`\`${code}\``), code).to.equal(true);
  });
});
