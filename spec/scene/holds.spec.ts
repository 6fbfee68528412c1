import { toHeld } from '../../lib/scene/holds';
import { marbles } from '../support/marbles';

const VALUES = { d: 'down', s: 'still', u: 'up', t: true, f: false };

const holds = (name, phases, held) =>
  it(name, () =>
    marbles(({ hot, expectObservable }) =>
      expectObservable(toHeld(hot(phases, VALUES))).toBe(held, VALUES),
    ),
  );

describe('a hold', () => {
  holds('lasts from down to up', '-d--s--u-', '-t-----f-');
  holds('ends 800 ms after the last word of it', 'd 499ms s', 't 1299ms f');
  holds('is kept up by a second down', 'd 499ms d 499ms u', 't 999ms f');
  holds('is not started again by a late still', 'd 999ms s-u', 't 799ms f');
  holds('is not started by still or up', 's-u-', '');
});
