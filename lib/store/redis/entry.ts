// How a key is kept in Redis: a hash, and the script that replaces it.
//
// - `PREFIX:value:KEY` is the hash: `version`, `value` (JSON), `revision` (a count of writes) and
//   `receipts` (`WRITER.SERIAL`, separated by spaces).
// - `PREFIX:turn:KEY` names, for at most a second, the writer that lost a race and goes next. After a
//   restore it holds `restore`: the copy with the most writes wins, and new writes wait meanwhile.
// - `PREFIX:changes` is a channel, with `WRITER KEY` after each write.
import { RECONNECT_MS } from './timing';

const VERSION = 1;
/** How many writers' receipts an entry keeps. */
const RECEIPTS = 32;
/** How long a writer that was overtaken has the key to itself. */
const TURN_MS = 500;
/** How long after a restore other processes have to come back with a later entry. */
const RESTORE_MS = 4 * RECONNECT_MS;

/** The fields of the hash, in the order in which `toEntry` takes them. */
export const FIELDS = ['version', 'revision', 'receipts', 'value'] as const;

/** What Redis holds for a key. */
export interface Entry {
  /** Counts the writes. One that is lower than a process has seen shows that Redis lost data. */
  readonly revision: number;
  /**
   * `writer.serial` for the last write of each recent writer, oldest first. A writer that got no
   * answer looks here. They are part of the entry so that they survive a restore with the value.
   */
  readonly receipts: readonly string[];
  /** JSON text. */
  readonly value: string | undefined;
}

/** The entry of a key that was never written. */
export const ABSENT: Entry = { revision: 0, receipts: [], value: undefined };

/** Throws an error whose message is a clause that says what is wrong. */
export function toEntry(fields: readonly (string | null)[]): Entry {
  if (fields.every((field) => field === null)) return ABSENT;
  const [version, revision = '', receipts = '', value = ''] = fields.map((field) => field ?? '');
  if (Number(version) > VERSION) {
    throw new SyntaxError(`its format is version ${Number(version)}, which needs a newer rx-tau`);
  }
  const isValid = /^[1-9]\d{0,14}$/.test(revision) && /^[\w. -]*$/.test(receipts);
  if (version !== `${VERSION}` || !isValid) throw new SyntaxError('rx-tau did not write it');
  try {
    JSON.parse(value);
  } catch (cause) {
    throw new SyntaxError('its value is not valid JSON', { cause });
  }
  return { revision: Number(revision), receipts: receipts ? receipts.split(' ') : [], value };
}

/** The entry that follows `base` when a writer stores `value`. */
export function succeed(base: Entry, value: string, writer: string, serial: number): Entry {
  const others = base.receipts.filter((receipt) => !receipt.startsWith(`${writer}.`));
  const receipts = [...others, `${writer}.${serial}`].slice(-RECEIPTS);
  return { revision: base.revision + 1, receipts, value };
}

/** Whether the write of `tried` took effect, judging by `now`. `undefined` if it cannot be told. */
export function tookEffect(tried: Entry, now: Entry): boolean | undefined {
  if (now.receipts.includes(tried.receipts.at(-1) ?? '')) return true;
  // Receipts leave oldest first, so ours would still be there if any older one is.
  const isComplete =
    now.receipts.length < RECEIPTS || tried.receipts.some((older) => now.receipts.includes(older));
  return isComplete ? false : undefined;
}

/**
 * Replaces an entry if it is still the one that was read, and answers `done`, `stale` or `wait`.
 * A writer that is told `stale` gets the next turn, or a faster one could overtake it for ever.
 */
export const SWAP = `
local entry, turn = KEYS[1], KEYS[2]
local writer, mode, oldRevision, oldReceipts, revision, receipts, value, channel, notice = unpack(ARGV)
local holder = redis.call('GET', turn)
if mode == 'write' and holder and holder ~= writer then return 'wait' end
local now = redis.call('HMGET', entry, 'revision', 'receipts')
if (now[1] or '0') ~= oldRevision or (now[2] or '') ~= oldReceipts then
  if mode == 'write' then redis.call('SET', turn, writer, 'PX', ${TURN_MS}) end
  return 'stale'
end
-- First, because a script that fails is not undone, and a needless notice does no harm.
redis.call('PUBLISH', channel, notice)
redis.call('HSET', entry, 'version', ${VERSION}, 'revision', revision, 'receipts', receipts, 'value', value)
if mode == 'write' then redis.call('DEL', turn) else redis.call('SET', turn, mode, 'PX', ${RESTORE_MS}) end
return 'done'`;
