import { mkdirSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { Server } from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import { fileStore } from '../../lib/store';
import { tempFolder } from '../support/hooks';
import { opened, refusal, run, stub } from './helpers';

describe("a file store's lock", () => {
  let folder, path;
  beforeEach(() => (path = join((folder = tempFolder()), 'panel.json')));

  it('refuses a second store by any path, until the first closes', async () => {
    const first = await opened(fileStore(path));
    const link = join(tempFolder(), 'link.json');
    symlinkSync(path, link);
    await refusal(fileStore(link), 'store-locked', link, `process ${process.pid}`);
    await opened(fileStore(join(folder, 'other.json')));
    await first.close();
    await opened(fileStore(link));
  });

  it('refuses a second process, and ends with its holder even if the pid lives on', async () => {
    const holder = run('hold', path);
    await holder.printed();
    await refusal(fileStore(path), 'store-locked', path, `process ${holder.pid}`);
    await holder.kill();
    const [stale] = readdirSync(folder);
    const reused = stale.replace(`-${holder.pid}-`, `-${process.pid}-`);
    renameSync(join(folder, stale), join(folder, reused));
    await (await fileStore(path)).close();
    expect(readdirSync(folder)).to.eql([]);
  });

  it('stays with a holder whose event loop is blocked', async () => {
    const holder = run('block', path);
    await holder.printed();
    await refusal(fileStore(path), 'store-locked', `process ${holder.pid}`);
  });

  it('never goes to two that claim it at once', async () => {
    const results = await Promise.allSettled([1, 2, 3].map(() => opened(fileStore(path))));
    const refused = results.filter(({ reason }) => reason?.code === 'store-locked');
    expect(refused.length).to.be.at.least(2);
  });

  it('works in a folder whose path is too long for a socket', async () => {
    const deep = join(folder, 'deep'.repeat(40));
    mkdirSync(deep);
    const store = await opened(fileStore(join(deep, 'panel.json')));
    await refusal(fileStore(join(deep, 'panel.json')), 'store-locked');
    await store.close();
    expect(readdirSync(deep)).to.eql([]);
  });

  it('works in a folder that cannot hold a socket', async () => {
    const refuseFolder = (listen) =>
      function (options) {
        if (options.path.startsWith(folder)) throw Object.assign(new Error(), { code: 'EPERM' });
        return listen.call(this, options);
      };
    stub(Server.prototype, 'listen', refuseFolder);
    await opened(fileStore(path));
    await refusal(fileStore(path), 'store-locked');
  });
});
