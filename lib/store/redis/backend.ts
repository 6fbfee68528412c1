// A notice on the channel only names a key; the value is always read. So notices may be late,
// repeated or from another database, and every process still ends on what Redis holds.
import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Subject } from 'rxjs';
import { messageOf, quote, TauError, wrapError } from '../../protocol/errors';
import type { Backend, Decision } from '../backend';
import { sameJson } from '../json';
import type { Reporter } from '../reporter';
import type { Address } from './address';
import { DROPPED, openConnection, READ_ONLY } from './connection';
import { ABSENT, type Entry, FIELDS, succeed, SWAP, toEntry, tookEffect } from './entry';

const PAUSE_MS = 20;
const LONGEST_WAIT_MS = 30;
/** A connection that comes back only to drop again must not hold a call for ever. */
const MOST_DROPS = 10;

/** The back end for the keys under `prefix`. */
export async function openRedis(
  address: Address,
  prefix: string,
  reporter: Reporter,
): Promise<Backend> {
  const { name } = address;
  const writer = randomBytes(9).toString('base64url');
  const channel = `${prefix}:changes`;
  /** The latest entry seen for each key, to put back if Redis loses it. */
  const latest = new Map<string, Entry>();
  let serial = 0;

  const connection = await openConnection(address, {
    channel,
    reporter,
    // No key is empty, so nothing is ever stored under this name.
    unusedKey: `${prefix}:turn:`,
  });
  const changed$ = new Subject<string | void>();
  connection.connected$.subscribe(() => changed$.next());
  connection.message$.subscribe((notice) => {
    if (!notice.startsWith(`${writer} `)) changed$.next(notice.slice(notice.indexOf(' ') + 1));
  });

  const hashOf = (key: string): string => `${prefix}:value:${key}`;

  async function read(key: string): Promise<Entry | typeof DROPPED> {
    await connection.ready('read');
    try {
      const answer = await connection.send('hmget', hashOf(key), ...FIELDS);
      return answer === DROPPED ? answer : toEntry(answer as (string | null)[]);
    } catch (cause) {
      const reason = messageOf(cause);
      if (!(cause instanceof SyntaxError || reason.startsWith('WRONGTYPE'))) {
        throw wrapError('store-unavailable', `Cannot read from ${name}`, cause);
      }
      const message = `Cannot read ${quote(hashOf(key))} in ${name}: ${reason}. It was left as it is.`;
      throw new TauError('store-unreadable', message, { cause });
    }
  }

  async function swap(
    key: string,
    mode: 'write' | 'restore',
    old: Entry,
    next: Entry,
  ): Promise<unknown> {
    const keys = [hashOf(key), `${prefix}:turn:${key}`];
    const stamps = [old, next].flatMap(({ revision, receipts }) => [revision, receipts.join(' ')]);
    const args = [writer, mode, ...stamps, next.value ?? '', channel, `${writer} ${key}`];
    const answer = await connection
      .send('eval', SWAP, keys.length, ...keys, ...args)
      .catch((error: unknown) => {
        throw wrapError('not-saved', `Cannot write to ${name}`, error);
      });
    // A replica wrote nothing. The caller reads again, once a primary has been found.
    if (answer === READ_ONLY) await connection.ready('write');
    return answer;
  }

  /** Reads a key, after putting back what Redis has lost of it. */
  async function readRestored(key: string): Promise<Entry | typeof DROPPED> {
    for (;;) {
      const entry = await read(key);
      if (entry === DROPPED) return entry;
      const known = latest.get(key) ?? ABSENT;
      if (entry.revision >= known.revision) {
        latest.set(key, entry);
        return entry;
      }
      const answer = await swap(key, 'restore', entry, known);
      if (answer === DROPPED || answer === READ_ONLY) return DROPPED;
    }
  }

  /** Keeps each write that got no answer in `unconfirmed`, and leaves them there if it throws. */
  async function compareAndSet<D extends Decision>(
    key: string,
    decide: (stored: string | undefined) => D,
    unconfirmed: Map<Entry, D>,
  ): Promise<D> {
    for (let drops = 0, waits = 0; drops < MOST_DROPS;) {
      const entry = await readRestored(key);
      if (entry === DROPPED) {
        drops++;
        continue;
      }
      // A write stays listed even if it has not taken effect, since it may still be on its way.
      const landed = [...unconfirmed].find(([tried]) => tookEffect(tried, entry));
      if (landed) {
        changed$.next(key);
        return landed[1];
      }
      if ([...unconfirmed.keys()].some((tried) => tookEffect(tried, entry) === undefined)) break;

      const decision = decide(entry.value);
      if (decision.write === undefined || sameJson(decision.write, entry.value)) return decision;
      const next = succeed(entry, decision.write, writer, ++serial);
      const answer = await swap(key, 'write', entry, next);
      if (answer === 'done') {
        latest.set(key, next);
        return decision;
      }
      if (answer === 'wait') await delay(Math.min(++waits, LONGEST_WAIT_MS));
      if (answer === DROPPED || answer === READ_ONLY) drops++;
      if (answer === DROPPED) unconfirmed.set(next, decision);
    }
    throw new TauError(
      'store-unavailable',
      `The connection to ${name} dropped before Redis answered.`,
    );
  }

  return {
    name,
    changed$,
    pauseMs: PAUSE_MS,
    async change<D extends Decision>(key: string, decide: (stored: string | undefined) => D) {
      const unconfirmed = new Map<Entry, D>();
      try {
        return await compareAndSet(key, decide, unconfirmed);
      } catch (cause) {
        if (unconfirmed.size === 0) throw cause;
        const message = `A change of ${quote(key)} may or may not have been stored. ${messageOf(cause)}`;
        throw new TauError('store-unavailable', message, { cause });
      }
    },
    beginClose: () => connection.beginClose(),
    close: () => Promise.resolve(connection.close()),
  };
}
