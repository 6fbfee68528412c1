import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import { openPage } from '../support/browser';
import { cleanUp, tempFolder } from '../support/hooks';
import { launch, ROOT, served } from '../support/program';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const programThatSays = (word, port) => `
  const { item, label, layout, page, serve } = require(${JSON.stringify(join(ROOT, 'lib'))});
  const panel = layout(
    page('all', item({ note: 'Desk', goTo: ['lamp', 'desk'] })),
    page('lamp', (key) => label('${word} ' + key)),
  );
  serve({ host: '127.0.0.1', port: ${port}, tauPort: false }, (connection) => connection.show(panel));`;

describe('a program under node --watch', () => {
  it('shows an edit on the page that the phone is on', async () => {
    const [file, port] = [join(tempFolder(), 'panel.cjs'), await freePort()];
    writeFileSync(file, programThatSays('Before', port));
    const register = join(ROOT, 'spec/support/register.js');
    const watcher = launch(process.execPath, ['--watch', '--require', register, file]);
    // Only a signal that it can catch makes it end its child.
    cleanUp(() => (watcher.child.kill('SIGTERM'), watcher.exited));
    const page = await openPage((await served(watcher)).url);
    await page.getByRole('button', { name: 'Desk' }).tap();
    await page.getByText('Before desk').waitFor();
    writeFileSync(file, programThatSays('After', port));
    await page.getByText('After desk').waitFor({ timeout: 60_000 });
    expect(new URL(page.url()).hash).to.equal('#/lamp/desk');
  }).timeout(120_000);
});
