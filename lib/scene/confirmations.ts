// Buttons whose click waits for the answer to their `confirm`.
import { type Observable, Subject } from 'rxjs';
import type { Instance } from './instance';

/** A question to put to the user. */
export interface Confirmation {
  readonly button: Instance;
  /** Emits if the button goes, or can no longer be used. Then there is to be no answer. */
  readonly withdrawn$: Observable<void>;
  readonly answer: (yes: boolean) => void;
}

export class Confirmations {
  private readonly open = new Map<Instance, Subject<void>>();

  has(button: Instance): boolean {
    return this.open.has(button);
  }

  /** Calls `then` once: with the answer, or with false if the question is withdrawn. */
  add(button: Instance, then: (yes: boolean) => void): Confirmation {
    const withdrawn$ = new Subject<void>();
    const answer = (yes: boolean): void => void (this.open.delete(button) && then(yes));
    withdrawn$.subscribe(() => answer(false));
    this.open.set(button, withdrawn$);
    return { button, withdrawn$, answer };
  }

  withdraw(which: (button: Instance) => boolean): void {
    for (const [button, withdrawn$] of this.open) if (which(button)) withdrawn$.next();
  }
}
