import { BehaviorSubject, map, Observable, Subject, take } from 'rxjs';
import { upgrade } from '../../lib/client/fallback';
import { createSession } from '../../lib/client/session';
import { backOff, watchdog } from '../../lib/client/waits';
import { cleanUp } from '../support/hooks';
import { marbles } from '../support/marbles';

const x = map(() => 'x');
const WELCOME = { type: 'Welcome', token: 't', continued: false, edit: 0, heartbeatMs: 4000 };

/** A session whose n-th socket hears the n-th of `servers`, and closes when that completes. */
function sessionWith(...servers) {
  const opened$ = new Subject();
  const session = createSession({
    open() {
      opened$.next('o');
      const socket = { send() {}, close: () => subscription?.unsubscribe() };
      const subscription = servers.shift()?.subscribe({
        next: (message) =>
          message === 'o' ? socket.onopen() : socket.onmessage({ data: JSON.stringify(message) }),
        complete: () => socket.onclose({ code: 1006 }),
      });
      return socket;
    },
    introduce: () => ({}),
    welcome() {},
    packet() {},
  });
  return { session, opened$, states$: session.status$.pipe(map(({ state }) => state[0])) };
}

describe("a page's waits", () => {
  beforeEach(() => {
    const { random } = Math;
    Math.random = () => 1;
    cleanUp(() => (Math.random = random));
  });

  it('count from the newest deadline alone', () =>
    marbles(({ hot, expectObservable, expectSubscriptions }) => {
      const due$ = hot('a------a---b', { a: 8, b: 4 });
      expectObservable(due$.pipe(watchdog, take(1), x)).toBe('15ms (x|)');
      expectSubscriptions(due$.subscriptions).toBe('^ 14ms !');
    }));

  it('between attempts double from nothing to 2 s', () =>
    marbles(({ expectObservable }) => {
      for (const [failures, ms] of Object.entries({ 0: 0, 1: 100, 2: 300, 5: 2000, 2000: 2000 }))
        expectObservable(backOff(Number(failures)).pipe(x)).toBe(`${ms}ms (x|)`);
    }));

  it('give a server that never answers longer each time', () =>
    marbles(({ cold, expectObservable }) => {
      const { session, opened$ } = sessionWith();
      expectObservable(opened$, '^ 16s !').toBe('-o 3999ms o 5099ms o 6299ms o');
      cold('-c 16s s').subscribe((step) => (step === 'c' ? session.connect() : session.suspend()));
    }));

  it('drop a socket two and a half beats after its last message', () =>
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const server = cold('-ow 3999ms b', { o: 'o', w: WELCOME, b: { type: 'Beat' } });
      const { session, states$ } = sessionWith(server);
      session.connect();
      expectObservable(states$).toBe('a-o 13999ms a');
      expectSubscriptions(server.subscriptions).toBe('^ 14001ms !');
      cold('15s s').subscribe(session.suspend);
    }));

  it('give a probe 700 ms', () =>
    marbles(({ cold, expectObservable }) => {
      const { session, states$ } = sessionWith(cold('-ow', { o: 'o', w: WELCOME }));
      session.connect();
      cold('---p 1s s').subscribe((step) => (step === 'p' ? session.probe() : session.suspend()));
      expectObservable(states$).toBe('a-o 700ms a');
    }));

  it('for a WebSocket grow while it fails, and end once it answers and nothing is being sent', () =>
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const answer = () => cold('--a').subscribe(() => socket.onmessage());
      const socket = { send: answer };
      const attempts = [cold('-#'), cold('-#'), cold('-s', { s: socket })];
      const turns = [...attempts];
      const webSocket$ = new Observable((subscriber) => turns.shift().subscribe(subscriber));
      const isSending$ = new BehaviorSubject(true);
      cold('4s f', { f: false }).subscribe(isSending$);
      expectObservable(upgrade(webSocket$, isSending$).pipe(x), '^ 99s !').toBe('4s x');
      expectSubscriptions(attempts[1].subscriptions).toBe('1001ms ^!');
      expectSubscriptions(attempts[2].subscriptions).toBe('3002ms ^ 95998ms !');
    }));
});
