import { expect } from 'chai';
import { catchError, map, of } from 'rxjs';
import { Questions } from '../../lib/connection/questions';
import { Requests } from '../../lib/connection/requests';
import { marbles } from '../support/marbles';

describe('a question', () => {
  it('is asked again at each resume, until its own answer comes', () =>
    marbles(({ cold, expectObservable, flush }) => {
      let asked = 0;
      const questions = new Questions(() => asked++);
      const events = {
        r: () => questions.resume(),
        o: () => questions.answer('other', true),
        a: () => questions.answer('q', true),
      };
      cold('-r-o-r-a----r', events).subscribe((happen) => happen());
      expectObservable(questions.ask({ id: 'q' })).toBe('-------(y|)', { y: true });
      flush();
      expect(asked).to.equal(3);
    }));

  it('is declined by the end of the connection', () =>
    marbles(({ cold, expectObservable }) => {
      const questions = new Questions(() => {});
      cold('---e').subscribe(() => questions.end());
      expectObservable(questions.ask({ id: 'q' })).toBe('---(n|)', { n: false });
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
