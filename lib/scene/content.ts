import type { Observable, Unsubscribable } from 'rxjs';
import { flag } from '../layout/rules';
import { TauError, wrapError } from '../protocol/errors';
import type { Instance } from './instance';

/** How often in a row making an instance's children may cause its own source to emit. */
const MAX_ROUNDS = 100;

// A shared source makes the followers of all phones run inside each other, so they are counted together.
let depth = 0;
const rounds = new Map<Follower, number>();
let isEndless = false;

/**
 * Gives an instance its children from each emission of a stream, one at a time: what that causes to
 * be emitted waits, and only the newest of it counts. An emission that throws is reported and left out.
 */
export abstract class Follower implements Unsubscribable {
  /** What a message calls it. */
  protected abstract readonly description: string;
  private subscription: Unsubscribable | undefined;
  private waiting: (() => void) | undefined;
  private isApplying = false;

  constructor(protected readonly instance: Instance) {}

  follow(source: Observable<unknown>): this {
    try {
      this.subscription = source.subscribe(this);
    } catch (error) {
      this.error(error); // a Subject that has been unsubscribed throws
    }
    return this;
  }

  next(emitted: unknown): void {
    this.run(() => this.apply(emitted));
  }

  error(cause: unknown): void {
    const context = `The Observable of ${this.description} failed`;
    this.instance.report(wrapError('binding-failed', context, cause));
  }

  unsubscribe(): void {
    try {
      this.subscription?.unsubscribe();
    } catch (cause) {
      this.error(cause);
    }
  }

  protected abstract apply(emitted: unknown): void;

  /** An emission was left out. */
  protected failed(): void {}

  protected run(step: () => void): void {
    if (isEndless && this.subscription) return;
    this.waiting = step;
    if (this.isApplying) return;
    this.isApplying = true;
    depth++;
    try {
      do this.attempt();
      while (this.hasAnotherRound());
    } finally {
      this.isApplying = false;
      this.waiting = undefined;
      isEndless &&= depth > 1;
      if (--depth === 0 && rounds.size > 0) rounds.clear();
    }
  }

  private hasAnotherRound(): boolean {
    if (!this.waiting || isEndless || this.instance.isEnded) return false;
    const round = (rounds.get(this) ?? 0) + 1;
    rounds.set(this, round);
    if (round <= MAX_ROUNDS) return true;
    isEndless = true;
    const fault = `showing it made its source emit again, ${MAX_ROUNDS} times in a row. A render or cell function must not change what it shows`;
    this.instance.report(new TauError('handler-failed', `In ${this.description}, ${fault}.`));
    return false;
  }

  private attempt(): void {
    const { instance, waiting: step } = this;
    this.waiting = undefined;
    if (instance.isEnded) return;
    let isLeftOut = false;
    try {
      step?.();
    } catch (error) {
      const code = error instanceof TauError ? error.code : 'handler-failed';
      instance.report(wrapError(code, `A change to ${this.description} was left out`, error));
      isLeftOut = code === 'limit';
      this.failed();
    }
    if (isLeftOut || instance.node.leftOut)
      instance.slot('leftOut', flag).push(isLeftOut || undefined);
  }
}
