// A form as one client is being shown it: what is wrong with its draft, Save and Revert, and its state.
import {
  catchError,
  concatMap,
  defaultIfEmpty,
  defer,
  filter,
  from,
  isObservable,
  last,
  map,
  merge,
  type Observable,
  of,
  Subject,
  Subscription,
  switchMap,
  takeUntil,
  tap,
} from 'rxjs';
import { isRecord } from '../../layout/rules';
import { follow, isBehaviorSubject } from '../../layout/subjects';
import type { FormContent, Values } from '../../layout/types';
import { isThenable, messageOf, quote, TauError, wrapError } from '../../protocol/errors';
import type { FormState } from '../../protocol/form-state';
import { say } from '../../protocol/language';
import type { Instance } from '../instance';
import { followPart } from '../part';
import type { Tree } from '../tree';
import { Draft } from './draft';
import type { FieldInput } from './field';
import { Uploads } from './uploads';

/** What is wrong, by key. */
type Messages = ReadonlyMap<string, string>;

const NONE: Messages = new Map();

/** What a function of the program's comes to. It emits at once unless the function makes it wait. */
const outcomeOf = (run: () => unknown): Observable<unknown> =>
  defer(() => {
    const result = run();
    if (isObservable(result)) return result.pipe(last(null, undefined));
    return isThenable(result) ? from(result) : of(result);
  });

function toMessages(found: unknown): Messages {
  if (!found) return NONE;
  if (!isRecord(found)) throw new TypeError(`it must give messages by key, not ${quote(found)}`);
  const all = Object.entries(found as Record<string, string | false | undefined>);
  return new Map(all.flatMap(([key, text]) => (text ? [[key, String(text)]] : [])));
}

export class Form extends Subscription {
  readonly uploads = new Uploads();
  /** Emits why saving has failed, if the form left before it could say so. */
  readonly unseen$ = new Subject<string>();
  private readonly reverted$ = new Subject<void>();
  private readonly draft = new Draft();
  /** Those from `validate` that the user is to see. */
  private messages = NONE;
  /** How the last Save has gone. `refused` means that a field was wrong. */
  private attempt: 'saving' | 'saved' | 'refused' | { readonly failure: string } | undefined;

  constructor(
    private readonly instance: Instance,
    tree: Tree,
    private readonly content: FormContent,
  ) {
    super();
    const { draft } = this;
    this.add(merge(draft.inputsChanged$, this.uploads.count$).subscribe(() => this.show()));
    this.add(
      draft.changed$
        .pipe(
          tap(() => this.show()),
          switchMap(() => this.dueMessages()),
        )
        .subscribe((messages) => this.show(messages)),
    );
    const actions = { save: () => this.save(), revert: () => this.revert() };
    const source = follow(content.value).pipe(
      filter((values) => this.isSound(values)),
      tap((values) => draft.follow(values)),
      filter((_, index) => index === 0),
      map(() => content.layOut(draft.fields, actions, tree.stage.speech)),
    );
    this.add(followPart(instance, tree, { source }));
  }

  /** Marks the inputs that hold what they do not allow, and gives the first. */
  markUnfit(): FieldInput | undefined {
    const [first] = this.draft.unfit();
    if (first) this.settle('refused');
    return first?.input;
  }

  private revert(): void {
    this.reverted$.next();
    if (this.attempt !== 'saving') this.attempt = undefined;
    this.draft.follow(this.draft.saved, this.draft.held);
  }

  /** Revert calls it off while it waits for uploads. It goes on if the form leaves meanwhile. */
  private save(): Promise<void> {
    const read = this.draft.snapshot();
    this.settle('saving');
    const attempt$ = this.uploads.over$.pipe(
      takeUntil(this.reverted$),
      concatMap(() => this.submit(read())),
      catchError((error: unknown) => of(this.failure(error))),
      defaultIfEmpty(undefined),
    );
    return new Promise((resolve) => attempt$.subscribe((attempt) => resolve(this.settle(attempt))));
  }

  private submit({
    held,
    shown,
  }: Record<'held' | 'shown', Values>): Observable<'saved' | 'refused'> {
    const { draft } = this;
    const { value, onSubmit } = this.content;
    // The bounds may have changed while it waited for uploads.
    const isUnfit = draft.unfit().length > 0;
    return this.validate(shown).pipe(
      concatMap((messages) => {
        this.messages = messages;
        if (messages.size > 0 || isUnfit) return of('refused' as const);
        const before = draft.saved;
        if (isBehaviorSubject(value)) value.next(shown);
        return outcomeOf(() => onSubmit?.(shown)).pipe(
          // The program may have answered with values of its own, such as trimmed ones.
          tap(() => draft.follow(draft.saved === before ? shown : draft.saved, held)),
          map(() => 'saved' as const),
        );
      }),
    );
  }

  private failure(error: unknown): { failure: string } {
    const failure = typeof error === 'string' ? error : messageOf(error);
    const isBug = /^(Type|Reference)Error$/.test(String((error as Error | undefined)?.name));
    if (isBug || this.closed) this.report('onSubmit', error);
    return { failure };
  }

  private settle(attempt: Form['attempt']): void {
    this.attempt = attempt;
    if (!this.closed) this.show();
    else if (typeof attempt === 'object') this.unseen$.next(attempt.failure);
    else if (attempt === 'refused') this.unseen$.next([...this.messages.values()].join('\n'));
  }

  private validate(values: Values): Observable<Messages> {
    return outcomeOf(() => this.content.validate?.(values)).pipe(
      map(toMessages),
      catchError((error: unknown) => {
        this.report('validate', error);
        return of(new Map([['', say('notChecked')]]));
      }),
    );
  }

  /** A form does not open in red: until Save, it shows only the messages that the user has caused. */
  private dueMessages(): Observable<Messages> {
    const { draft } = this;
    const caused = (all: Messages, atFirst: Messages): Messages =>
      new Map([...all].filter(([key, text]) => atFirst.get(key) !== text || draft.hasChanged(key)));
    return this.validate(draft.shown).pipe(
      switchMap((all) =>
        all.size === 0 || (this.attempt && this.attempt !== 'saved')
          ? of(all)
          : this.validate(draft.saved).pipe(map((atFirst) => caused(all, atFirst))),
      ),
    );
  }

  /** Gives each input its message, and the form its state and the messages that no input shows. */
  private show(messages = this.messages): void {
    this.messages = messages;
    if (this.instance.isEnded) return;
    const { draft, instance } = this;
    const isChanged = draft.isChanged || this.uploads.count$.value > 0;
    if (this.attempt === 'saved' && isChanged) this.attempt = undefined;
    const { attempt } = this;
    const unfit = attempt === 'refused' ? draft.unfit() : [];
    const fields = new Map(Object.entries(draft.fields));
    for (const [key, { message$ }] of fields) {
      const message = unfit.find((each) => each.key === key)?.fault ?? messages.get(key);
      if (message !== message$.value) message$.next(message);
    }
    const homeless = [...messages].flatMap(([key, text]) =>
      fields.get(key)?.inputs.size ? [] : text,
    );
    const isInvalid = attempt === 'refused' && messages.size + unfit.length > 0;
    let error = homeless.join('\n');
    let state: FormState = isChanged ? 'unsaved' : 'unchanged';
    if (typeof attempt === 'object') [state, error] = ['failed', attempt.failure];
    else if (isInvalid) state = error ? 'failed' : 'invalid';
    else if (attempt === 'saving' || attempt === 'saved') state = attempt;
    // For a client that does not know `state`. The input that has the message may be out of sight.
    if (state === 'invalid' && messages.size > 0) error = 'A field needs correcting first.';
    instance.prop('error')?.push(error);
    instance.prop('state')?.push(state);
  }

  private isSound(values: unknown): values is Values {
    if (isRecord(values)) return true;
    const fault = `its value must be an object, not ${quote(values)}. It was left out`;
    this.instance.report(new TauError('bad-value', `In ${this.instance.description}, ${fault}.`));
    return false;
  }

  private report(name: string, error: unknown): void {
    const context = `The ${name} of ${this.instance.description} failed`;
    this.instance.report(wrapError('handler-failed', context, error));
  }
}
