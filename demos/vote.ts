// A live poll. The counts survive a restart and, with --redis, any number of processes share them.
// The printed address is the owner's, whose screen has a QR code for the guests and can reset the poll.
import * as t from 'io-ts';
import { BehaviorSubject, combineLatest, map, ReplaySubject } from 'rxjs';
import { renderSVG } from 'uqr';
import {
  button,
  card,
  type Connection,
  type Element,
  grid,
  image,
  layout,
  page,
  progress,
  serve,
  stack,
} from '../lib';
import { fileStore, redisStore } from '../lib/store';
import { exitWith, readFlags, run } from './support/command-line';

const CHOICES = ['Tea', 'Coffee', 'Cocoa', 'Water'];

const [options, { file = 'votes.json', redis, key }] = readFlags({
  file: 'the file that holds the counts (default votes.json)',
  redis: 'the URL of a Redis that holds them instead',
  key: 'the pairing key, for processes on several machines',
});

async function main(): Promise<void> {
  const store = await (redis ? redisStore(redis) : fileStore(file));
  const counts$ = combineLatest(
    await Promise.all(CHOICES.map((choice) => store.state(choice, t.number, 0))),
  );
  const total$ = counts$.pipe(map((counts) => counts.reduce((a, b) => a + b)));
  const results = card(
    {
      id: 'total',
      title: total$.pipe(map((total) => `${total} ${total === 1 ? 'vote' : 'votes'}`)),
    },
    ...CHOICES.map((note, at) =>
      progress({
        note,
        value: counts$.pipe(map((counts) => counts[at])),
        max: total$.pipe(map((total) => total || 1)),
      }),
    ),
  );

  const round$ = await store.state('round', t.number, 0);
  const guestUrl$ = new ReplaySubject<string>(1);
  const qrCode$ = guestUrl$.pipe(map((url) => renderSVG(url, { border: 2 })));

  async function reset(connection: Connection): Promise<void> {
    if (!(await connection.confirm('Delete all votes?', { yes: 'Delete', tone: 'danger' }))) return;
    await Promise.all(CHOICES.map((choice) => store.update(choice, t.number, () => 0)));
    await store.update('round', t.number, (round = 0) => round + 1);
  }

  const ownerCard = (connection: Connection): Element =>
    card(
      { title: 'Scan to vote' },
      image({ id: 'qr', note: "The guests' address as a QR code", source: qrCode$ }),
      button({ id: 'reset', note: 'Reset the poll', onClick: () => reset(connection) }),
    );

  function app(connection: Connection): void {
    const votedIn$ = new BehaviorSubject(-1);
    const enabled = combineLatest([round$, votedIn$]).pipe(map(([now, last]) => now !== last));
    async function vote(choice: string): Promise<void> {
      votedIn$.next(round$.value);
      try {
        await store.update(choice, t.number, (n = 0) => n + 1);
        connection.toast(`You voted for ${choice.toLowerCase()}`, { tone: 'success' });
      } catch {
        connection.toast('Your vote could not be confirmed', { tone: 'danger' });
        votedIn$.next(-1);
      }
    }
    const buttons = CHOICES.map((id) =>
      button({ id, note: id, tone: 'accent', enabled, onClick: () => vote(id) }),
    );
    const forOwner = connection.role === 'owner' && ownerCard(connection);
    const poll = stack(grid(buttons), grid(results, forOwner));
    connection.show(layout({ title: 'What shall we drink?' }, page('poll', poll)));
  }

  const pairing = options.pairing && { key, roles: ['guest'] };
  const starting = serve({ ...options, pairing }, app).then((server) => {
    // Without pairing there are no roles, and everybody is the owner.
    guestUrl$.next(pairing ? server.urlFor('guest') : server.url);
    return server;
  });
  run(starting, () => store.close());
}

main().catch(exitWith);
