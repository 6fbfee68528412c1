// A slot keeps one prop in step: from the program's streams, and from the user, to its owner.
import { type BehaviorSubject, isObservable, Observable, skip, type Unsubscribable } from 'rxjs';
import { applyRule, complaint, INVALID, type Rule } from '../layout/rules';
import { announce, isBehaviorSubject, latest } from '../layout/subjects';
import { TauError, wrapError } from '../protocol/errors';
import { same } from '../protocol/values';
import { feed, observerOf } from './feed';
import { ViewSubject } from './view-subject';

/** Stands for whatever a screen may be showing. It equals no value. */
export const UNKNOWN = Symbol('unknown');

/** What has the prop. It is called directly, since a stream for each of a list's slots would take 40 bytes more. */
export interface SlotOwner {
  /** Its name in messages. */
  readonly description: string;
  readonly isLive: boolean;
  readonly isEnded: boolean;
  /** The slot has a new value. */
  assign(slot: Slot, isFromUser: boolean): void;
  /** The slot has something to be taken. It says so once, however often it changes before that. */
  changed(slot: Slot): void;
  report(error: TauError): void;
}

/** It is its own Observer: an update to a thousand clients pays for each object on the way. */
export class Slot {
  private changes = 0;
  private isReceiving = false;
  private isReceived = false;
  private source: BehaviorSubject<unknown> | undefined;
  private subscription: Unsubscribable | undefined;
  /** The program's own subject if the binding is two-way, or else one made for the view. */
  private exposed: BehaviorSubject<unknown> | undefined;
  private shown: unknown;

  /** `isWaiting` is for an owner that has not been sent yet. Its slots need not tell of changes. */
  constructor(
    readonly owner: SlotOwner,
    readonly name: string,
    readonly rule: Rule,
    private current: unknown,
    private isWaiting: boolean,
  ) {
    this.shown = isWaiting ? UNKNOWN : current;
  }

  get value(): unknown {
    return this.current;
  }

  /** Counts the program's changes, to tell whether an answer is older than they are. */
  get revision(): number {
    return this.changes;
  }

  /** Whether its value is the user's, and the program has not set one since. */
  get isFromUser(): boolean {
    return this.isReceived;
  }

  /** Whether the screen may be showing anything at all. */
  get isInDoubt(): boolean {
    return this.shown === UNKNOWN;
  }

  get subject(): BehaviorSubject<unknown> {
    if (this.exposed) return this.exposed;
    const value = this.current ?? this.rule.fallback;
    const subject = (this.exposed = new ViewSubject(value, (error) => this.fail(null, error)));
    if (this.owner.isEnded) subject.end();
    // The first emission only repeats the value, and must not count as a change.
    subject.pipe(skip(1)).subscribe((value) => this.set(latest(subject, value)));
    return subject;
  }

  /** Follows a stream or takes a constant, in place of what it had. */
  bind(source: unknown): void {
    if (this.subscription) this.unbind();
    if (!isObservable(source)) return this.set(source);
    if (isBehaviorSubject(source) && this.rule.mode !== 'list') this.source = source;
    if (this.name === 'value') this.exposed = this.source;
    try {
      this.subscription = this.source
        ? feed(this.source, this)
        : source.subscribe(source instanceof Observable ? this : observerOf(this));
    } catch (error) {
      this.error(error); // a Subject that has been unsubscribed throws
    }
  }

  next(value: unknown): void {
    if (this.exposed === this.source) this.set(value);
    else this.push(value);
  }

  error(error: unknown): void {
    this.fail(this.source, error);
  }

  /** Sets the prop as the program would: through its subject, if it has one. */
  push(value: unknown): void {
    if (this.exposed) this.exposed.next(value);
    else this.set(value);
  }

  /** Takes a value from the user, whose screen shows `shown`, so that it need not be sent back. */
  receive(value: unknown, shown: unknown = value): void {
    const { exposed } = this;
    const isNews = !same(this.current, value);
    this.shown = shown;
    this.isReceiving = true;
    this.set(value);
    if (exposed && isNews && !exposed.closed) announce(exposed, value);
    this.isReceiving = false;
  }

  /** Counts the value as changed, because the screen may not have it. */
  resend(): void {
    this.shown = UNKNOWN;
    this.notify();
  }

  /** Counts the value as shown from now on. False if it was already. */
  take(): boolean {
    const isNews = !same(this.shown, this.current);
    this.shown = this.current;
    this.isWaiting = false;
    return isNews;
  }

  end(): void {
    this.unbind();
    if (this.exposed !== this.source && this.exposed instanceof ViewSubject) this.exposed.end();
  }

  protected store(value: unknown): void {
    this.current = value;
  }

  private set(input: unknown): void {
    const { owner, rule } = this;
    if (owner.isEnded) return;
    const value = applyRule(rule, input);
    if (value === INVALID) {
      const message = `In ${owner.description}, ${complaint(this.prop, rule, input)}. It was left out.`;
      return owner.report(new TauError('bad-value', message));
    }
    this.store(value);
    this.isReceived = this.isReceiving;
    if (!this.isReceiving) this.changes++;
    this.notify();
    owner.assign(this, this.isReceiving);
  }

  private notify(): void {
    if (this.isWaiting) return;
    this.isWaiting = true;
    this.owner.changed(this);
  }

  private unbind(): void {
    try {
      this.subscription?.unsubscribe();
    } catch (error) {
      this.fail(null, error);
    }
    if (this.owner.isEnded) return;
    if (this.exposed === this.source) this.exposed = undefined;
    this.source = this.subscription = undefined;
  }

  /** The prop keeps its last value, and all else goes on. */
  private fail(source: unknown, error: unknown): void {
    if (this.exposed === source) this.exposed = undefined;
    const context = `The Observable bound to the ${this.prop} of ${this.owner.description} failed`;
    this.owner.report(wrapError('binding-failed', context, error));
  }

  private get prop(): string {
    return this.name === 'start' ? 'page' : this.name;
  }
}
