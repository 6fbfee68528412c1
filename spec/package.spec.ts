import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { tempFolder } from './support/hooks';
import { launch, ROOT } from './support/program';

async function run(cwd, command, ...args) {
  const program = launch(command, args, { cwd });
  expect(await program.exited, program.output).to.equal(0);
  return program.output;
}

/** The project's files as a clone would have them, changes that are not committed included. */
function copyOfProject() {
  const copy = tempFolder();
  const isGenerated = (name) => ['node_modules', 'dist', '.git'].includes(name);
  for (const name of readdirSync(ROOT))
    if (!isGenerated(name)) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  return copy;
}

const program = (load) => `
  (async () => {
    const { serve, label } = ${load('rx-tau')};
    const { connect } = ${load('rx-tau/testing')};
    const { fileStore } = ${load('rx-tau/store')};
    const { Observable } = ${load('rxjs')};
    const app = (connection) => connection.show(label(String(connection instanceof Observable)));
    const server = await serve({ port: 0, tauPort: 0, host: '127.0.0.1', quiet: true }, app);
    const page = await (await fetch(server.url)).text();
    const { status } = await fetch(new URL('chart.js', server.url));
    await (await fileStore('state.json')).close();
    console.log(page.includes('WebSocket'), status, (await connect(app)).text());
    await server.close();
  })();`;

async function expectInstallable(source) {
  const user = tempFolder();
  writeFileSync(join(user, 'package.json'), '{}');
  await run(user, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  writeFileSync(
    join(user, 'old.cjs'),
    program((name) => `require('${name}')`),
  );
  writeFileSync(
    join(user, 'new.mjs'),
    program((name) => `await import('${name}')`),
  );
  for (const file of ['old.cjs', 'new.mjs'])
    expect(await run(user, process.execPath, file)).to.match(/^true \S*200\S* true\n$/);
  expect(await run(user, join(user, 'node_modules/.bin/rx-tau'), '--help')).to.include(
    'rx-tau connect',
  );
  for (const name of ['ioredis', 'esbuild', '@jitsi'])
    expect(existsSync(join(user, 'node_modules', name)), name).to.equal(false);
  return user;
}

describe('the package', function () {
  this.timeout(600_000);

  it('from npm pack serves its page under require and import, and passes publint, attw and tsc', async () => {
    const copy = copyOfProject();
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    await run(copy, 'npm', 'pack');
    const tarball = join(
      copy,
      readdirSync(copy).find((name) => name.endsWith('.tgz')),
    );
    const tool = (name) => join(ROOT, 'node_modules/.bin', name);
    await run(copy, tool('publint'), '--strict', tarball);
    await run(copy, tool('attw'), tarball);

    const user = await expectInstallable(tarball);
    const uses = `
      import { button, column, frame, layout, page, serve, slider } from 'rx-tau';
      import 'rx-tau/store';
      import 'rx-tau/testing';
      export const parts = [button({ id: 'a' }), slider({ id: 'b' }), frame(column())];
      export const pages = layout(page('p', column(...parts)));
      // @ts-expect-error
      void serve((connection) => connection.show(button({ id: 'go' })).clicks('og'));`;
    writeFileSync(join(user, 'typed.ts'), uses);
    await run(
      user,
      tool('tsc'),
      '--strict',
      '--declaration',
      '--module',
      'nodenext',
      '--types',
      'node',
      '--typeRoots',
      join(ROOT, 'node_modules/@types'),
      'typed.ts',
    );
  });

  it('from a git URL builds itself, and serves its page under require and import', async () => {
    const copy = copyOfProject();
    await run(copy, 'git', 'init');
    await run(copy, 'git', 'add', '.');
    await run(
      copy,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '-m',
      'All',
    );
    await expectInstallable(`git+${pathToFileURL(copy)}`);
  });
});
