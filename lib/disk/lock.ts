// The lock is a listening socket, because the system closes that however its process ends. A pid in
// a file could not tell: pids are reused, and in containers every program is number 1.
//
// Each process listens under a name of its own and then connects to the others. So a dead one's name
// can be removed with no risk that a live one has just taken it over. The system accepts for a
// holder whose event loop is blocked, and no timer is involved, so a busy holder keeps its lock.
import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdir, rm, symlink } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf } from './errors';

/** Gives a lock up. */
export type Release = () => Promise<void>;

/** A lock, or words for whoever has it. */
export type Claim = { release: Release } | { holder: string };

const TRIES = 5;
/** The longest address of a socket on macOS; Linux allows 107. Node cuts longer ones short. */
const ADDRESS_BYTES = 103;
/** How a folder says that it is read-only or cannot hold a socket. */
const NO_SOCKETS = ['EACCES', 'EPERM', 'EROFS', 'EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EIO'];

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');
const randomName = (): string => randomBytes(3).toString('hex');

async function listen(path: string): Promise<Release> {
  const server = createServer((socket) => socket.destroy()).unref();
  // Without `exclusive`, the workers of a cluster would share one socket.
  await once(server.listen({ path, exclusive: true, writableAll: true }), 'listening');
  server.on('error', () => undefined); // a caller that we fail to accept has seen enough
  return () => new Promise((resolve) => server.close(() => resolve()));
}

async function isAlive(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(codeOf(error));
  } finally {
    socket.destroy();
  }
}

/** `shortPath` leads to `folder`, by a path that is short enough for an address. */
async function tryClaim(folder: string, shortPath: string, prefix: string): Promise<Claim> {
  const own = `${prefix}${process.pid}-${randomName()}.lock`;
  const stop = await listen(join(shortPath, own));
  const remove = (name: string): Promise<void> => rm(join(folder, name)).catch(() => undefined);
  const release = (): Promise<void> => remove(own).then(stop);
  try {
    const names = (await readdir(folder)).filter((name) => name.startsWith(prefix));
    // Another process that connected before we were listening has taken us for dead.
    let holder = names.includes(own) ? undefined : 'another process';
    for (const name of names.filter((name) => name !== own)) {
      if (await isAlive(join(shortPath, name)))
        holder = `process ${parseInt(name.slice(prefix.length))}`;
      else await remove(name);
    }
    if (holder === undefined) return { release };
    await release();
    return { holder };
  } catch (error) {
    await release();
    throw error;
  }
}

async function claimIn(folder: string, subject: string): Promise<Claim> {
  const prefix = `.tau-${digest(subject).slice(0, 8)}-`;
  const isShort = Buffer.byteLength(join(folder, `${prefix}4194304-abcdef.lock`)) <= ADDRESS_BYTES;
  const shortPath = isShort ? folder : join(tmpdir(), `rx-tau-${randomName()}`);
  if (!isShort) await symlink(folder, shortPath);
  try {
    // Two that claim at the same moment both step back, so each tries again at a time of its own.
    for (let tries = 1; ; tries++) {
      const claim = await tryClaim(folder, shortPath, prefix);
      if ('release' in claim || tries === TRIES) return claim;
      await delay(randomInt(1, 20 * tries));
    }
  } finally {
    if (!isShort) await rm(shortPath, { force: true });
  }
}

/** A named pipe has one owner and vanishes with it, so Windows needs none of the above. */
async function claimPipe(path: string): Promise<Claim> {
  try {
    return { release: await listen(`\\\\.\\pipe\\rx-tau-${digest(path.toLowerCase())}`) };
  } catch (error) {
    if (codeOf(error) !== 'EADDRINUSE') throw error;
    return { holder: 'another process' };
  }
}

/** Claims the file at a real path for one holder. */
export async function lock(path: string): Promise<Claim> {
  if (process.platform === 'win32') return claimPipe(path);
  try {
    // Beside the file, containers that share its folder can see each other.
    return await claimIn(dirname(path), basename(path));
  } catch (error) {
    if (!NO_SOCKETS.includes(codeOf(error))) throw error;
    return claimIn(tmpdir(), path);
  }
}
