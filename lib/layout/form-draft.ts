// One client's draft of a form: its fields, what is wrong with them, and what Save and Revert do.
import { isDeepStrictEqual as same } from 'node:util';
import { BehaviorSubject, defer, finalize, map, type Observable, skip } from 'rxjs';
import { messageOf } from '../protocol/errors';
import { linkError } from './form-errors';

export type Values = Readonly<Record<string, unknown>>;
type Messages = ReadonlyMap<string, string>;

export interface DraftOptions {
  /** Gives what is wrong, by key. It does not throw. */
  validate(values: Values): Messages;
  /** Takes the values. It may throw or reject. */
  save(values: Values): unknown;
  /** Saving has failed in a way that the program's author must hear of. */
  report(error: unknown): void;
}

const NOT_SAVED = 'A field needs correcting first.';

export class FormDraft {
  /** A field is made when it is first asked for, since a key may be optional. */
  readonly fields: Record<string, BehaviorSubject<unknown>> = new Proxy(
    Object.create(null) as FormDraft['fields'],
    {
      get: (made, key) =>
        typeof key === 'string' ? (made[key] ??= this.makeField(key)) : undefined,
    },
  );
  private readonly messages$ = new BehaviorSubject<Messages>(new Map());
  /** How many inputs show each field's message. */
  private readonly inputs = new Map<string, number>();
  /** What the program last said, or was last given. */
  private saved: Values = {};
  private failure: string | undefined;
  private hasTriedToSave = false;
  private isFollowing = false;

  constructor(private readonly options: DraftOptions) {}

  /** Why saving failed, and the messages that no input shows. */
  get error$(): Observable<string | undefined> {
    return this.messages$.pipe(
      map((messages) => {
        const homeless = [...messages].flatMap(([key, text]) => (this.inputs.get(key) ? [] : text));
        // The input that has the message may be hidden, or far up the page.
        const refusal = this.hasTriedToSave && messages.size > 0 ? NOT_SAVED : undefined;
        return this.failure ?? (homeless.join('\n') || refusal);
      }),
    );
  }

  /** Takes the program's values. The fields that still hold what `untouched` has follow them. */
  follow(values: Values, untouched = this.saved): void {
    this.saved = { ...values };
    this.isFollowing = true;
    for (const key of new Set([...Object.keys(values), ...Object.keys(this.fields)])) {
      const field = this.fields[key];
      if (field && same(field.value, untouched[key]) && !same(field.value, values[key]))
        field.next(values[key]);
    }
    this.isFollowing = false;
    this.check();
  }

  revert(): void {
    this.failure = undefined;
    this.hasTriedToSave = false;
    this.follow(this.saved, this.values());
  }

  async submit(): Promise<void> {
    this.failure = undefined;
    this.hasTriedToSave = true;
    if (!this.check()) return;
    const [before, values] = [this.saved, this.values()];
    try {
      await this.options.save(values);
    } catch (error) {
      this.failure = typeof error === 'string' ? error : messageOf(error) || 'It was not saved.';
      const isBug = /^(Type|Reference)Error$/.test(String((error as Error | undefined)?.name));
      // If the form has gone meanwhile, no user sees the message.
      if (isBug || !this.messages$.observed) this.options.report(error);
      return void this.check();
    }
    this.hasTriedToSave = false;
    // The program may have answered with values of its own, such as trimmed ones.
    this.follow(this.saved === before ? values : this.saved, values);
  }

  private values(): Values {
    const held = Object.entries(this.fields).map(([key, { value }]) => [key, value] as const);
    return Object.fromEntries(
      held.filter(([key, value]) => value !== undefined || key in this.saved),
    );
  }

  /** Shows the messages that are due, and says whether the draft may be saved. */
  private check(): boolean {
    const values = this.values();
    const all = this.options.validate(values);
    // A form does not open in red: until Save, only what the user has brought about is shown.
    const atFirst =
      all.size === 0 || this.hasTriedToSave ? undefined : this.options.validate(this.saved);
    const isDue = ([key, text]: [string, string]): boolean =>
      atFirst?.get(key) !== text || !same(values[key], this.saved[key]);
    this.messages$.next(new Map([...all].filter(isDue)));
    return all.size === 0;
  }

  private makeField(key: string): BehaviorSubject<unknown> {
    const field = new BehaviorSubject(this.saved[key]);
    field.pipe(skip(1)).subscribe(() => this.isFollowing || this.check());
    const count = (by: number): void => void this.inputs.set(key, (this.inputs.get(key) ?? 0) + by);
    const error$ = defer(() => {
      count(1);
      return this.messages$.pipe(
        map((messages) => messages.get(key)),
        finalize(() => count(-1)),
      );
    });
    linkError(field, error$);
    return field;
  }
}
