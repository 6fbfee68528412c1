import { expect } from 'chai';
import { TestScheduler } from 'rxjs/testing';

export const marbles = (run) =>
  new TestScheduler((actual, wanted) => expect(actual).to.deep.equal(wanted)).run(run);
