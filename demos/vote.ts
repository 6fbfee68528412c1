// A live poll, with one vote for each device. It survives a restart and, with --redis, any number of
// processes share it.
// The printed address is the owner's, whose screen has a QR code for the guests and can reset the poll.
import * as t from 'io-ts';
import { map, ReplaySubject } from 'rxjs';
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

/** One value, so that a vote and its voter are stored together or not at all. */
const Poll = t.type({ counts: t.array(t.number), voters: t.array(t.string) });
type Poll = t.TypeOf<typeof Poll>;

const withVote = ({ counts, voters }: Poll, voter: string, choice: number): Poll => ({
  counts: counts.with(choice, (counts[choice] ?? 0) + 1),
  voters: [...voters, voter],
});

async function main(): Promise<void> {
  const store = await (redis ? redisStore(redis) : fileStore(file));
  // A file may hold a count under each choice's own name, and the poll then starts from those.
  const earlier = await Promise.all(CHOICES.map((choice) => store.state(choice, t.number, 0)));
  const initial: Poll = { counts: earlier.map(({ value }) => value), voters: [] };
  const poll$ = await store.state('poll', Poll, initial);
  const counts$ = poll$.pipe(map(({ counts }) => counts));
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

  const guestUrl$ = new ReplaySubject<string>(1);
  const qrCode$ = guestUrl$.pipe(map((url) => renderSVG(url, { border: 2 })));

  async function reset(connection: Connection): Promise<void> {
    if (!(await connection.confirm('Delete all votes?', { yes: 'Delete', tone: 'danger' }))) return;
    try {
      await store.update('poll', Poll, () => ({ counts: CHOICES.map(() => 0), voters: [] }));
    } catch (error) {
      connection.toast('The poll could not be reset', { tone: 'danger' });
      console.error(error instanceof Error ? error.message : error);
    }
  }

  const ownerCard = (connection: Connection): Element =>
    card(
      { title: 'Scan to vote' },
      image({ id: 'qr', note: "The guests' address as a QR code", source: qrCode$ }),
      button({ id: 'reset', note: 'Reset the poll', onClick: () => reset(connection) }),
    );

  function app(connection: Connection): void {
    const { id: voter } = connection.identity;
    const enabled = poll$.pipe(map(({ voters }) => !voters.includes(voter)));
    async function vote(choice: string, at: number): Promise<void> {
      let isFirst = false;
      try {
        await store.update('poll', Poll, (poll = initial) => {
          isFirst = !poll.voters.includes(voter);
          return isFirst ? withVote(poll, voter, at) : poll;
        });
        if (isFirst) connection.toast(`You voted for ${choice.toLowerCase()}`, { tone: 'success' });
      } catch {
        connection.toast('Your vote could not be confirmed', { tone: 'danger' });
      }
    }
    const buttons = CHOICES.map((id, at) =>
      button({ id, note: id, tone: 'accent', enabled, onClick: () => vote(id, at) }),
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
