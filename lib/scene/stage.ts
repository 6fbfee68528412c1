// What all the instances of one client share, and the streams on which they tell of their changes.
import { BehaviorSubject } from 'rxjs';
import type { Context } from '../protocol/context';
import type { TauError } from '../protocol/errors';
import { PLAIN, type Speech, speechFor } from '../protocol/language';
import { Unicast } from '../streams/unicast';
import { MessageSlot } from './message-slot';
import { RowEdits } from './row-edits';
import type { Slot } from './slot';

/**
 * What has changed: a prop, or the children of an instance. The subscriber reads the change when it
 * is ready to, with `Slot.take` and `Instance.takeChildren`, and until then it is not emitted again.
 */
export type Change<Instance> =
  | Slot
  | Instance
  /** There is another layout. All of it is to be taken. */
  | 'shown'
  /** An instance or a layout has gone. */
  | { readonly removed: { readonly slots: readonly Slot[] } };

export class Stage<Instance> {
  readonly change$ = new Unicast<Change<Instance>>();
  /** Emits each instance that is about to end, and nothing when one has been disabled or hidden. */
  readonly unusable$ = new Unicast<Instance | undefined>();
  /**
   * The changes that the subscriber has put off, in order. While there are any, a changed prop joins
   * them and is not emitted. That takes a seventh off the library's own share of a broadcast's CPU.
   */
  queue: (Slot | Instance)[] = [];
  /** Which rows of a long list are made: those near the view, or all, within the limit or past it. */
  windows: 'near' | 'none' | 'whole' = 'none';
  /** The layout's language, or else the phone's. */
  protected language: string | undefined;
  private presence$: BehaviorSubject<boolean> | undefined;
  private edits: RowEdits | undefined;
  private serial = 0;

  constructor(readonly context: Context) {}

  get speech(): Speech {
    return this.language ? speechFor(this.language, this.context.words ?? {}) : PLAIN;
  }

  /** False while the phone is away. What takes long to work out then waits until it is back. */
  get isPresent$(): BehaviorSubject<boolean> {
    return (this.presence$ ??= new BehaviorSubject(true));
  }

  get rowEdits(): RowEdits {
    return (this.edits ??= new RowEdits());
  }

  /** An id that has not been used on this connection. */
  makeId(): string {
    return `#${++this.serial}`;
  }

  changed(slot: Slot): void {
    if (this.queue.length > 0 && !(slot instanceof MessageSlot)) this.queue.push(slot);
    else this.change$.next(slot);
  }

  report(error: TauError): void {
    this.context.report(error, 'program');
  }
}
