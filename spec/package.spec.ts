import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { build } from 'esbuild';
import { openPage } from './support/browser';
import { cleanUp, tempFolder } from './support/hooks';
import {
  copyOfProject,
  expectPanelToWork,
  node24,
  pack,
  PANEL,
  projectWith,
  run,
} from './support/package';
import { launch, LOOPBACK, ROOT, served } from './support/program';

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

/** What any ES module needs from esbuild if it has a CommonJS package inside, as ws is. */
const REQUIRE = `import { createRequire } from 'node:module';
  const require = createRequire(import.meta.url);`;

const TYPED = {
  'rx-tau': `
    import { button, column, frame, layout, page, serve, slider } from 'rx-tau';
    export const parts = [button({ id: 'a' }), slider({ id: 'b' }), frame(column())];
    export const pages = layout(page('p', column(...parts)));
    // @ts-expect-error
    void serve((connection) => connection.show(button({ id: 'go' })).clicks('og'));`,
  'rx-tau/store': `export * from 'rx-tau/store';`,
  'rx-tau/testing': `export * from 'rx-tau/testing';`,
};

async function expectContents(project) {
  const help = await run(project, join(project, 'node_modules/.bin/rx-tau'), '--help');
  expect(help).to.include('rx-tau connect');
  for (const name of ['ioredis', 'esbuild', '@jitsi'])
    expect(existsSync(join(project, 'node_modules', name)), name).to.equal(false);
}

async function expectImportToWork(project) {
  const { isSameRxjs } = await expectPanelToWork(process.execPath, join(project, 'panel.mjs'));
  expect(isSameRxjs).to.equal(true);
}

async function expectRequireToWork(project) {
  const outfile = join(project, 'panel.cjs');
  await build({ entryPoints: [PANEL], format: 'cjs', outfile });
  const { isSameRxjs } = await expectPanelToWork(process.execPath, outfile);
  expect(isSameRxjs).to.equal(true);
}

describe('the package', function () {
  this.timeout(600_000);
  let tarball, project;
  const inProject = (...path) => join(project, ...path);

  before('pack it and install it', async () => {
    tarball = await pack();
    project = await projectWith(tarball);
  });

  it('passes publint and attw', async () => {
    await run(project, tool('publint'), '--strict', tarball);
    await run(project, tool('attw'), tarball);
  });

  it('brings its command, and no package that is optional or for development', () =>
    expectContents(project));

  it("works under import, with the program's own rxjs", () => expectImportToWork(project));

  it("works under require, with the program's own rxjs", () => expectRequireToWork(project));

  it('listens before it has loaded the code for clients', async () => {
    const program = `require('rx-tau')
      .serve({ port: 0, tauPort: 0, host: '127.0.0.1', quiet: true }, () => {})
      .then((server) => (console.log(Object.keys(require.cache).join()), server.close()))`;
    const loaded = await run(project, process.execPath, '-e', program);
    expect(loaded).to.include('library.js');
    expect(loaded).not.to.include('library-later.js');
  });

  it('works when the program has another copy of rxjs', async () => {
    const other = tempFolder();
    mkdirSync(join(other, 'node_modules'));
    for (const name of ['rx-tau', 'io-ts'])
      symlinkSync(inProject('node_modules', name), join(other, 'node_modules', name));
    symlinkSync(join(ROOT, 'node_modules/rxjs'), join(other, 'node_modules/rxjs'));
    cpSync(PANEL, join(other, 'panel.mjs'));
    const { isSameRxjs } = await expectPanelToWork(process.execPath, join(other, 'panel.mjs'));
    expect(isSameRxjs).to.equal(false);
  });

  for (const [format, file, js] of [
    ['cjs', 'panel.cjs', ''],
    ['esm', 'panel.mjs', REQUIRE],
  ])
    it(`works from the one file that esbuild makes of a program, as ${format}`, async () => {
      const outfile = join(tempFolder(), file);
      const entryPoints = [inProject('panel.mjs')];
      const options = { bundle: true, platform: 'node', format, banner: { js } };
      const { warnings } = await build({ ...options, entryPoints, outfile });
      expect(warnings).to.deep.equal([]);
      await expectPanelToWork(process.execPath, outfile);
    });

  it('serves a Python program and checks a file by npx, and has the schema', async () => {
    cpSync(join(ROOT, 'demos/kiln.py'), inProject('kiln.py'));
    cpSync(join(ROOT, 'demos/server.yaml'), inProject('server.yaml'));
    expect(await run(project, 'npx', '--no', 'rx-tau', 'check', 'server.yaml')).to.include(
      'no faults',
    );
    const schema = createRequire(inProject('panel.mjs'))('rx-tau/dist/panel.schema.json');
    expect(schema.definitions.slider.properties).to.include.keys('max');

    const args = ['--no', 'rx-tau', 'run', ...LOOPBACK, '--', 'python3', 'kiln.py'];
    const npx = launch('npx', args, { cwd: project, detached: true });
    // As Ctrl-C does, since npx passes no signal on.
    cleanUp(() => (process.kill(-npx.child.pid, 'SIGINT'), npx.exited));
    const page = await openPage((await served(npx)).url);
    await page.getByRole('button', { name: 'Stop' }).tap();
    await page.getByText('The kiln is cooling').first().waitFor();
  });

  it('works in Node 24', async function () {
    const node = await node24();
    if (!node) this.skip();
    expect(await run(project, node, '--version')).to.match(/^v24\./);
    await expectPanelToWork(node, inProject('panel.mjs'));
  });

  it('installs beside ioredis 5', async () => {
    const both = await projectWith('ioredis@5', tarball);
    expect(await run(both, 'npm', 'ls', 'ioredis')).to.match(/ioredis@5\S* deduped/);
  });

  for (const [entry, source] of Object.entries(TYPED))
    it(`has declarations for ${entry} that compile with no "types" and no "skipLibCheck"`, async () => {
      writeFileSync(inProject('typed.ts'), source);
      const flags = '--strict --declaration --module nodenext --lib es2023 --skipDefaultLibCheck';
      await run(project, tool('tsc'), ...flags.split(' '), 'typed.ts');
    });

  it('from a git URL builds itself, and works', async () => {
    const copy = copyOfProject();
    const git = (...args) => run(copy, 'git', '-c', 'commit.gpgsign=false', ...args);
    await git('init');
    await git('add', '.');
    await git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'All');
    const user = await projectWith(`git+${pathToFileURL(copy)}`);
    await expectContents(user);
    await expectImportToWork(user);
    await expectRequireToWork(user);
  });
});
