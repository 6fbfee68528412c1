import { expect } from 'chai';
import { catchError, map, of } from 'rxjs';
import * as questions from '../../lib/connection/questions';
import { Requests } from '../../lib/connection/requests';
import { marbles } from '../support/marbles';

describe('a question', () => {
  const answers = { o: { id: 'other', yes: true }, a: { id: 'q', yes: true } };

  it('is asked again at each resume, until its own answer comes', () =>
    marbles(({ hot, expectObservable, expectSubscriptions, flush }) => {
      let asked = 0;
      const resumed$ = hot('-r---r------r');
      const yes$ = questions.ask({ id: 'q' }, () => asked++, hot('---o---a', answers), resumed$);
      expectObservable(yes$).toBe('-------(y|)', { y: true });
      expectSubscriptions(resumed$.subscriptions).toBe('^------!');
      flush();
      expect(asked).to.equal(3);
    }));

  it('is declined by the end of the connection', () =>
    marbles(({ hot, expectObservable }) => {
      const yes$ = questions.ask({ id: 'q' }, () => {}, hot('---|'), hot('---|'));
      expectObservable(yes$).toBe('---(n|)', { n: false });
    }));
});

describe('a request', () => {
  const packet = { type: 'GetValue', id: 'x' };
  const ask = (requests) =>
    requests.ask({ packet, what: 'it', timeoutMs: 100 }).pipe(
      map(({ value }) => value),
      catchError(({ code }) => of(code)),
    );

  it('takes the first answer after those of older ones, or gives up in time', () =>
    marbles(({ cold, expectObservable }) => {
      const requests = new Requests(() => {});
      cold('--a--b').subscribe((value) => requests.find('x').answer.next({ value }));
      expectObservable(ask(requests)).toBe('--(a|)');
      expectObservable(ask(requests)).toBe('-----(b|)');
      expectObservable(ask(requests)).toBe('100ms (t|)', { t: 'timeout' });
    }));

  it('fails at the end of the connection, and at once after it', () =>
    marbles(({ cold, expectObservable }) => {
      const requests = new Requests(() => {});
      cold('--e').subscribe(() => requests.end());
      expectObservable(ask(requests)).toBe('--(c|)', { c: 'closed' });
      expectObservable(ask(requests), '-----^').toBe('-----(c|)', { c: 'closed' });
    }));
});
