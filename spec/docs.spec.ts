import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect } from 'chai';
import * as tau from '../lib';
import { compile } from './support/compile';
import { ROOT } from './support/program';
import { samplesIn } from './support/samples';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith('.md'))
  .map((name) => join(ROOT, name));
const read = (file) => readFileSync(file, 'utf8');

/** The pages whose samples may leave out their imports. */
const WITH_FRAGMENTS = /(elements|files|inputs|outputs|pictures|structure)\.md$/;

describe('the docs', () => {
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

  it('link only to files and headings that exist', () => {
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
        if (anchor) expect(anchorsOf(file), `${link} in ${page}`).to.include(anchor);
      }
    }
  });

  it('explain every error code', () => {
    const [union] = /type ErrorCode =[^;]*/.exec(read(join(ROOT, 'lib/protocol/errors.ts')));
    const text = pages.map(read).join();
    for (const [, code] of union.matchAll(/'(.*)'/g))
      expect(text.includes(`\`${code}\``), code).to.equal(true);
  });
});
