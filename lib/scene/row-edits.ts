// An input in a row often takes its value from the item, one way. The item then repeats that value
// whenever anything else in it changes, which must not undo what the user is typing. But once
// `onChange` has heard of an edit, the next items are the program's answer, even if they are the same.
// An `onChange` that fails has answered too, also outside a row: the edit did not take.
import { filter, isObservable, type Observable } from 'rxjs';
import { isBehaviorSubject } from '../layout/subjects';
import { same } from '../protocol/values';
import type { Slot } from './slot';

/** As much of an instance as matters here. */
export interface RowInput {
  isIn(list: object): boolean;
  prop(name: 'value'): Slot | undefined;
}

interface Unanswered {
  /** How many calls of `onChange` have not settled. */
  calls: number;
  hasAnswer: boolean;
}

export class RowEdits {
  /** What the program last said that each input holds. */
  private readonly said = new WeakMap<RowInput, unknown>();
  private readonly unanswered = new Map<RowInput, Unanswered>();
  private refreshes = 0;

  /** Gives what to bind in place of an input's `value`. A constant counts only if `isOfItem`. */
  watch(input: RowInput, value: unknown, isOfItem: boolean): unknown {
    if (isBehaviorSubject(value) || value === undefined) return value;
    if (isObservable(value)) return this.withoutRepeats(input, value);
    if (isOfItem) this.said.set(input, value);
    return value;
  }

  /** `onChange` is being called. Gives what to call once it has settled. */
  changing(input: RowInput): ((hasFailed: boolean) => void) | undefined {
    if (!this.said.has(input)) return undefined;
    const edit = this.unanswered.get(input) ?? { calls: 0, hasAnswer: false };
    this.unanswered.set(input, edit);
    edit.calls++;
    return (hasFailed) => {
      edit.calls--;
      edit.hasAnswer ||= hasFailed;
      this.settle(input, edit);
    };
  }

  /** Runs what gives a list's rows their items. */
  refresh(list: object, run: () => void): void {
    this.refreshes++;
    run();
    this.refreshes--;
    for (const [input, edit] of this.unanswered) {
      edit.hasAnswer ||= input.isIn(list);
      this.settle(input, edit);
    }
  }

  forget(input: RowInput): void {
    this.unanswered.delete(input);
  }

  private withoutRepeats(input: RowInput, value$: Observable<unknown>): Observable<unknown> {
    const isNews = (value: unknown): boolean => {
      const isRepeat =
        this.refreshes > 0 && this.said.has(input) && same(this.said.get(input), value);
      this.said.set(input, value);
      return !isRepeat;
    };
    return value$.pipe(filter(isNews));
  }

  private settle(input: RowInput, { calls, hasAnswer }: Unanswered): void {
    if (calls === 0 && hasAnswer && this.unanswered.delete(input))
      input.prop('value')?.push(this.said.get(input));
  }
}
