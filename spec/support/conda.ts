import { join } from 'node:path';
import { expect } from 'chai';
import { findMicromamba } from '../../scripts/setup';
import { lastingFolder } from './hooks';
import { launch } from './program';

/** Fetches a package from conda-forge, and gives the path of its program. It needs micromamba. */
export async function condaProgram(wanted, name) {
  const micromamba = findMicromamba();
  if (!micromamba) return undefined;
  const prefix = join(lastingFolder(), name);
  const from = ['--override-channels', '--channel', 'conda-forge'];
  const program = launch(micromamba, ['create', '--yes', '--prefix', prefix, ...from, wanted]);
  expect(await program.exited, program.output).to.equal(0);
  return join(prefix, 'bin', name);
}
