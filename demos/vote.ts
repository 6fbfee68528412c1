// A live poll. The counts survive a restart and, with --redis, any number of processes share them.
import * as t from 'io-ts';
import { BehaviorSubject, combineLatest, map } from 'rxjs';
import { button, card, type Connection, grid, layout, page, progress, serve, stack } from '../lib';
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

  function app(connection: Connection): void {
    const mayVote$ = new BehaviorSubject(true);
    async function vote(choice: string): Promise<void> {
      mayVote$.next(false);
      try {
        await store.update(choice, t.number, (n = 0) => n + 1);
        connection.toast(`You voted for ${choice.toLowerCase()}`, { tone: 'success' });
      } catch {
        connection.toast('Your vote could not be confirmed', { tone: 'danger' });
        mayVote$.next(true);
      }
    }
    const buttons = CHOICES.map((id) =>
      button({ id, note: id, tone: 'accent', enabled: mayVote$, onClick: () => vote(id) }),
    );
    connection.show(
      layout({ title: 'What shall we drink?' }, page('poll', stack(grid(...buttons), results))),
    );
  }

  run(serve({ ...options, pairing: options.pairing && { key } }, app), () => store.close());
}

main().catch(exitWith);
