// A binding keeps the program's subject and a key's JSON text in step, without echoes.
import { BehaviorSubject, noop } from 'rxjs';
import type { TauError } from '../protocol/errors';
import type { Serializer } from './serializer';
import type { Reporter } from './reporter';
import { sameJson } from './json';

/** The subject of one key. */
export interface Binding<A> {
  /** What `state` gives. */
  readonly subject: BehaviorSubject<A>;
  /** Why the subject's value cannot be stored, if it cannot. */
  readonly fault: TauError | undefined;
  /** Gives the subject what is stored, if that has changed. Throws if it fails the codec. */
  show(stored: string | undefined): void;
  /** Stops listening to the subject. */
  stop(): void;
}

/** What a binding is made from. */
export interface BindingOptions<A> {
  /** Translates between the subject and the store. */
  readonly serializer: Serializer<A>;
  /** What the subject holds while nothing is stored. */
  readonly initial: string;
  /** What is stored now. */
  readonly stored: string | undefined;
  /** Is told of values that cannot be stored. */
  readonly reporter: Reporter;
  /** Takes a value that the program set. `isRepeat` says that the subject already held it. */
  readonly save: (text: string, isRepeat: boolean) => void;
}

/** Throws if what is stored fails the codec. */
export function createBinding<A>(options: BindingOptions<A>): Binding<A> {
  const { serializer, initial, reporter, save } = options;
  let held = options.stored;
  const subject = new BehaviorSubject(serializer.decode(held ?? initial));
  // We subscribe first, so we hear values in the order in which they were set, even when a later
  // subscriber clamps one; and the emission that follows a `next` of ours is that very value.
  let isOurs = true;
  let isShowing = false;
  let fault: TauError | undefined;

  function take(value: A): void {
    fault = undefined;
    if (isOurs) return void (isOurs = false);
    try {
      const text = serializer.encode(value);
      const isRepeat = sameJson(text, held);
      held = text;
      reporter.clear(subject);
      if (!(isRepeat && isShowing)) save(text, isRepeat);
    } catch (error) {
      reporter.raise(subject, (fault = error as TauError));
    }
  }

  function emit(value: A): void {
    if (subject.closed) return;
    [isOurs, isShowing] = [true, true];
    subject.next(value);
    isShowing = false;
  }

  const subscription = subject.subscribe({ next: take, error: noop });
  return {
    subject,
    get fault() {
      return fault;
    },
    show(stored) {
      if (sameJson(stored, held)) return;
      const value = serializer.decode(stored ?? initial);
      held = stored;
      emit(value);
      // Subscribers after one that changed the value heard the old one last. Tell them the outcome.
      if (held !== undefined && !sameJson(held, stored)) emit(serializer.decode(held));
    },
    stop: () => subscription.unsubscribe(),
  };
}
