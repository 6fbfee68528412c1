// Where the list of devices is kept: in a file of the state folder, in the program's store, or nowhere.
import { unwatchFile, watchFile } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type * as IoTs from 'io-ts';
import { NEVER, Observable, ReplaySubject, switchAll, take } from 'rxjs';
import { lock, type Release } from '../../disk/lock';
import { readText } from '../../disk/read';
import { writeAtomically } from '../../disk/write';
import { printable, quote } from '../../protocol/errors';
import type { Store } from '../../store/store';
import { stateFolder } from '../state-folder';
import { listName } from './keys';
import { type DeviceList, EMPTY, faultOf } from './list';

export interface ListStorage {
  /** What messages call it. */
  readonly name: string;
  /** Whether processes tell each other through it who is online. A file is not written for that. */
  readonly sharesPresence: boolean;
  /** Emits when another process may have changed the list. */
  readonly changed$: Observable<unknown>;
  read(): Promise<DeviceList>;
  /** Changes the list atomically, and gives the result once it is stored. `change` may run twice. */
  update(change: (list: DeviceList) => DeviceList): Promise<DeviceList>;
}

function inMemory(): ListStorage {
  let list = EMPTY;
  return {
    name: 'memory',
    sharesPresence: false,
    changed$: NEVER,
    read: () => Promise.resolve(list),
    update: (change) => Promise.resolve((list = change(list))),
  };
}

function createCodec(): IoTs.Type<DeviceList> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a store needs it
  const t = require('io-ts') as typeof IoTs;
  const is = (input: unknown): input is DeviceList => !faultOf(input);
  return new t.Type(
    'a list of devices',
    is,
    (input, at) => (is(input) ? t.success(input) : t.failure(input, at, faultOf(input))),
    t.identity,
  );
}

function inStore(store: Store, key: string): ListStorage {
  const codec = createCodec();
  const opened = new ReplaySubject<Observable<DeviceList>>(1);
  return {
    name: `the store, under ${quote(key)}`,
    sharesPresence: true,
    changed$: opened.pipe(take(1), switchAll()),
    async read() {
      const list$ = await store.state(key, codec, EMPTY);
      opened.next(list$);
      return list$.value;
    },
    update: (change) => store.update(key, codec, (list = EMPTY) => change(list)),
  };
}

const POLL_MS = 400;
const LOCK_TRIES = 20;

/** An empty file is damaged: taken for a new one, it would let revoked devices back in. */
async function readFile(path: string): Promise<DeviceList> {
  const { text } = await readText(path);
  const list: unknown = text === undefined ? EMPTY : JSON.parse(text);
  const fault = faultOf(list);
  if (fault) throw new Error(fault);
  return list as DeviceList;
}

/** `lock` waits a little before it gives up, so the tries need no pause between them. */
async function takeLock(path: string, tries = LOCK_TRIES): Promise<Release> {
  const claim = await lock(path);
  if ('release' in claim) return claim.release;
  if (tries === 1) throw new Error(`${claim.holder} keeps it locked`);
  return takeLock(path, tries - 1);
}

async function updateFile(
  path: string,
  change: (list: DeviceList) => DeviceList,
): Promise<DeviceList> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const release = await takeLock(path);
  try {
    const list = change(await readFile(path));
    const text = `${JSON.stringify(list, null, 2)}\n`;
    await writeAtomically(path, text, { mode: 0o600, draft: `${path}.draft` });
    return list;
  } finally {
    await release();
  }
}

/** Programs that share a key share the file, so it is locked for each write, and not for a whole run. */
function inFile(path: string): ListStorage {
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(run: () => Promise<T>): Promise<T> => (last = last.then(run, run));
  return {
    name: printable(path),
    sharesPresence: false,
    changed$: new Observable((subscriber) => {
      const tell = (): void => subscriber.next(undefined);
      watchFile(path, { interval: POLL_MS, persistent: false }, tell);
      return () => unwatchFile(path, tell);
    }),
    read: () => inTurn(() => readFile(path)),
    update: (change) => inTurn(() => updateFile(path, change)),
  };
}

function inStateFolder(name: string): ListStorage {
  try {
    return inFile(join(stateFolder(), name));
  } catch (cause) {
    const fail = (): Promise<never> =>
      Promise.reject(new Error('there is no home folder', { cause }));
    return { ...inMemory(), name: 'the state folder', read: fail, update: fail };
  }
}

/** `ownerKey` is undefined while pairing is off. */
export function storageFor(ownerKey: string | undefined, store: Store | undefined): ListStorage {
  if (ownerKey === undefined) return inMemory();
  const name = listName(ownerKey);
  return store ? inStore(store, `rx-tau.${name}`) : inStateFolder(`${name}.json`);
}
