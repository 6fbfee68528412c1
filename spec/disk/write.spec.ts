import fs, { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readText } from '../../lib/disk/read';
import { writeAtomically } from '../../lib/disk/write';
import { keep } from '../../lib/server/state-folder';
import { stub } from '../store/helpers';
import { tempFolder } from '../support/hooks';
import { rejection } from '../support/wait';

/** Makes a function of fs fail for its first calls, and gives the list of all its calls. */
function failing(owner, name, code, times = Infinity) {
  const calls = [];
  stub(owner, name, (original) => (...args) => {
    if (calls.push(args) > times) return original(...args);
    const error = Object.assign(new Error(code), { code });
    if (owner === fs) throw error;
    return Promise.reject(error);
  });
  return calls;
}

describe('an atomic write', () => {
  let folder, path;
  beforeEach(() => (path = join((folder = tempFolder()), 'file.json')));
  const files = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));

  for (const code of ['EPERM', 'EACCES', 'EBUSY']) {
    it(`tries each step again after a brief ${code}, as does a read`, async () => {
      writeFileSync(path, 'old');
      failing(fs, 'renameSync', code, 2);
      for (const name of ['open', 'rm', 'readFile']) failing(fs.promises, name, code, 1);
      expect(await writeAtomically(path, 'new')).to.equal(true);
      expect([files(), (await readText(path)).text]).to.eql([['new'], 'new']);
    });
  }

  it('gives up on a file that stays busy, and leaves it as it was', async () => {
    writeFileSync(path, 'old');
    failing(fs, 'renameSync', 'EPERM');
    expect(await rejection(writeAtomically(path, 'new'))).to.include({ code: 'EPERM' });
    expect(files()).to.eql(['old']);
  });

  it('does not try again at other errors', async () => {
    const calls = failing(fs, 'renameSync', 'ENOSPC');
    await rejection(writeAtomically(path, 'new'));
    expect([calls.length, files()]).to.eql([1, []]);
  });

  for (const hasLinks of [true, false]) {
    it(`lets one of many make a file, ${hasLinks ? 'with' : 'without'} hard links`, async () => {
      if (!hasLinks) failing(fs.promises, 'link', 'EPERM');
      const texts = ['a', 'b', 'c'];
      const writes = texts.map((text) => writeAtomically(path, text, { exclusive: true }));
      const results = await Promise.all(writes);
      expect(texts.filter((_, at) => results[at])).to.eql(files());
      expect(files()).to.have.length(1);
    });
  }

  describe('of a secret', () => {
    beforeEach(() => stub(process.env, 'RX_TAU_HOME', () => folder));
    const secret = (value) => ({
      kind: 'key',
      make: () => ({ value }),
      read: (record) => (record.value === 'expired' ? undefined : { value: record.value }),
    });

    it('renews it through a brief EPERM, for its owner only', async () => {
      await keep('kiln', secret('expired'));
      failing(fs, 'renameSync', 'EPERM', 2);
      await keep('kiln', secret('renewed'));
      expect(await keep('kiln', secret('unused'))).to.eql({ value: 'renewed' });
      expect(fs.statSync(join(folder, 'kiln.key.json')).mode & 0o777).to.equal(0o600);
    });

    it('takes the place of an empty file', async () => {
      writeFileSync(join(folder, 'kiln.key.json'), '\n');
      await keep('kiln', secret('first'));
      expect(await keep('kiln', secret('unused'))).to.eql({ value: 'first' });
    });

    it('is read back after an editor has saved it as UTF-16', async () => {
      const text = '\ufeff{"version": 1,\r\n"value": "mine"}\r\n';
      writeFileSync(join(folder, 'kiln.key.json'), text, 'utf16le');
      expect(await keep('kiln', secret('unused'))).to.eql({ value: 'mine' });
    });
  });
});
