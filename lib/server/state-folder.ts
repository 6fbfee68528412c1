// Secrets that outlast a run: one small versioned file each, which only its owner can read.
import { createHash } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { readText } from '../disk/read';
import { writeAtomically } from '../disk/write';
import { isRecord } from '../layout/rules';
import { messageOf, printable, quote } from '../protocol/errors';

const FORMAT_VERSION = 1;

export function stateFolder(): string {
  const { RX_TAU_HOME, LOCALAPPDATA, XDG_STATE_HOME } = process.env;
  if (RX_TAU_HOME) return RX_TAU_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'rx-tau');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/rx-tau');
  return join(XDG_STATE_HOME || join(homedir(), '.local/state'), 'rx-tau');
}

/** A name that any file system takes, and that differs whenever the program's name does. */
function fileStem(name: string): string {
  const plain = name
    .toLowerCase()
    .replace(/[^a-z0-9_-]+/g, '-')
    .slice(0, 64);
  return plain === name
    ? name
    : `${plain}.${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

export interface Secret<T extends object> {
  /** Ends the file's name. */
  readonly kind: string;
  make(): T | Promise<T>;
  /** Throws if the record will not do. Undefined means that it is valid, but due to be replaced. */
  read(record: Record<string, unknown>): T | undefined;
}

/** Gives `undefined` for a file that is missing or empty. */
function parse(text: string | undefined): Record<string, unknown> | undefined {
  if (!text?.trim()) return undefined;
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    // The parser's own message would quote the secret.
  }
  if (!isRecord(record)) throw new Error('it is not a valid JSON object; correct it or delete it');
  if (record.version === FORMAT_VERSION) return record;
  throw new Error(
    `its version is ${quote(record.version)}, and this release knows only ${FORMAT_VERSION}`,
  );
}

/** False means that another process has just made the file, and that one stands. */
async function save(file: string, value: object, replaces: boolean): Promise<boolean> {
  const text = `${JSON.stringify({ version: FORMAT_VERSION, ...value }, null, 2)}\n`;
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  return writeAtomically(file, text, { mode: 0o600, exclusive: !replaces });
}

/** Gives the stored secret, or stores a new one. If neither works, it warns and gives one for this run. */
export async function keep<T extends object>(name: string, secret: Secret<T>): Promise<T> {
  let file = 'the state folder';
  try {
    file = join(stateFolder(), `${fileStem(name)}.${secret.kind}.json`);
    const { text } = await readText(file);
    const record = parse(text);
    const kept = record && secret.read(record);
    if (kept) return kept;
    const made = await secret.make();
    if (await save(file, made, text !== undefined)) return made;
    return secret.read(parse((await readText(file)).text) ?? {}) ?? made;
  } catch (error) {
    const message = `The ${secret.kind} cannot be kept in ${file}: ${messageOf(error)}. A new one serves for this run. RX_TAU_HOME names another folder.`;
    process.emitWarning(printable(message), { type: 'RxTauWarning', code: 'not-saved' });
    return secret.make();
  }
}
