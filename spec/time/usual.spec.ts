import { expect } from 'chai';
import { Usual } from '../../lib/time/usual';
import { virtualTime } from '../support/clock';

describe('the usual delay', () => {
  it('falls at once, and rises once four in a row were slow', () => {
    const [clock, usual, seen] = [virtualTime(), new Usual(50), []];
    for (const ms of [20, 900, 900, 900, 900, 30]) {
      clock.tick(5000);
      usual.add(ms);
      seen.push(usual.ms);
    }
    expect(seen).to.deep.equal([20, 20, 20, 20, 900, 30]);
  });

  it('is not raised by all that one stall held back', () => {
    const [clock, usual] = [virtualTime(), new Usual(20)];
    clock.tick(10_000);
    for (let ms = 10_000; ms > 4000; ms -= 200) usual.add(ms);
    expect(usual.ms).to.equal(20);
  });
});
