import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { join } from 'node:path';
import { makeCertificate } from '../../lib/transport/certificate';
import { cleanUp, tempFolder } from './hooks';
import { freePort } from './http';
import { until } from './wait';

const { findNginx } = createRequire(__filename)('../../scripts/setup');

/** A real nginx on loopback, for the current test. `locations` is the inside of its server block. */
export async function startNginx(locations: string, { tls = false } = {}): Promise<number> {
  const [port, folder] = [await freePort(), tempFolder()];
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  if (tls) {
    const { key, cert } = await makeCertificate([]);
    writeFileSync(join(folder, 'tls.pem'), `${cert}\n${key}`);
  }
  const ssl = tls ? 'ssl; ssl_certificate tls.pem; ssl_certificate_key tls.pem' : '';
  const server = `server { listen 127.0.0.1:${port} ${ssl}; ${locations} }`;
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid pid; events {} http { access_log off; ${paths.join(' ')} ${server} }`,
  );
  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const child = spawn(findNginx() ?? 'nginx', args, { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  await once(child, 'spawn');
  cleanUp(async () => child.kill('SIGKILL') && (await once(child, 'close')));
  await until(async () => {
    if (child.exitCode !== null) throw new Error(`nginx ended:\n${log}`);
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket.destroy();
  });
  return port;
}
