// Packs and installs the project as a user would, and tries a program that uses it.
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { encode } from 'jpeg-js';
import { openPage } from './browser';
import { tauClient } from './clients';
import { condaProgram } from './conda';
import { lastingFolder, tempFolder } from './hooks';
import { launch, ROOT } from './program';
import { until } from './wait';

export const PANEL = join(ROOT, 'spec/fixtures/package/panel.mjs');

export async function run(cwd, command, ...args) {
  const program = launch(command, args, { cwd });
  expect(await program.exited, program.output).to.equal(0);
  return program.output;
}

/** The project's files as a clone would have them, changes that are not committed included. */
export function copyOfProject() {
  const copy = lastingFolder();
  const isGenerated = (name) => ['node_modules', 'dist', '.git'].includes(name);
  // A demo that was run here leaves a socket as its store's lock, which cannot be copied.
  const entries = readdirSync(ROOT, { withFileTypes: true }).filter((entry) => !entry.isSocket());
  for (const { name } of entries)
    if (!isGenerated(name)) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  return copy;
}

/** Gives the path of the tarball, which is in a copy of the project that has been built. */
export async function pack() {
  const copy = copyOfProject();
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  await run(copy, 'npm', 'pack');
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
}

/** Gives a new project that has these packages, and the panel as `panel.mjs`. */
export async function projectWith(...packages) {
  const project = lastingFolder();
  writeFileSync(join(project, 'package.json'), '{}');
  cpSync(PANEL, join(project, 'panel.mjs'));
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return project;
}

/** Gives the path of Node 24: the one that NODE24 names, or conda-forge's if micromamba is here. */
export const node24 = async () => process.env.NODE24 ?? condaProgram('nodejs=24', 'node');

/** Large enough to be converted on a thread, and to be scaled down for a phone. */
function writePicture(folder) {
  const [width, height, file] = [1200, 600, join(folder, 'large.jpg')];
  writeFileSync(file, encode({ width, height, data: Buffer.alloc(width * height * 4, 200) }).data);
  return file;
}

/** Runs the panel in an empty folder, uses it from a browser and a TAU client, and ends it. */
export async function expectPanelToWork(command, ...args) {
  const cwd = tempFolder();
  const env = { ...process.env, RX_TAU_HOME: cwd, PICTURE: writePicture(cwd) };
  const program = launch(command, args, { cwd, env });
  await until(() => program.output.includes('\n') || program.child.exitCode !== null, 60_000);
  expect(program.output).to.match(/^{.*}\n$/);
  const facts = JSON.parse(program.output);
  expect(facts.tested).to.equal('Tested');
  expect(JSON.parse(readFileSync(join(cwd, 'state.json'), 'utf8')).values).to.deep.equal({
    runs: 1,
  });

  const page = await openPage(facts.url);
  await page.locator('canvas').waitFor();
  await page.getByRole('textbox').fill('Ada');
  await page.getByText('Hello, Ada').waitFor();
  await page.close();

  const phone = await tauClient(facts.tauPort);
  expect(phone.note('greeting')).to.equal('Hello, Ada');
  const { image } = await until(() => phone.ofType('PutImage')[0], 30_000);
  expect(image.width / image.height).to.be.closeTo(2, 0.02);
  phone.socket.destroy();

  program.child.stdin.end();
  expect([await program.exited, program.output.trim().split('\n').slice(1)]).to.deep.equal([0, []]);
  return facts;
}
