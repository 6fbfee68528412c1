// A slot keeps one prop in step: from the program's streams to the node, and on to the client.
import { BehaviorSubject, isObservable, skip, type Subscription } from 'rxjs';
import { applyRule, complaint, INVALID, type Rule } from '../layout/rules';
import { describe } from '../layout/widget';
import { TauError, wrapError } from '../protocol/errors';
import { append, propsOf } from '../protocol/tree';
import { same } from '../protocol/values';
import { releaseUnusable } from './holds';
import type { Mergeable } from './outbound';
import { paintChange } from './paint';
import { releasePicture, type Shown } from './pictures';
import { isCell, type Owner, type Scene } from './scene';

/** Stands for whatever a client may be holding. It equals no value. */
export const UNKNOWN = Symbol('unknown');

/** It is its own Observer: an update to a thousand clients pays for each object on the way. */
export class Slot implements Mergeable {
  isQueued = false;
  /** What the client holds. For a list, how many items it lacks. */
  sent: unknown;
  /** Counts the program's changes, to tell whether an answer is older than they are. */
  revision = 0;
  /** What the prop is bound to, if that is a BehaviorSubject. */
  bound?: BehaviorSubject<unknown>;
  subscription?: Subscription;
  /** The program's own subject if the binding is two-way, or else one made for the view. */
  subject?: BehaviorSubject<unknown>;
  /** True while a client's own value is being passed to the subject. */
  isReceiving = false;
  /** For a picture: the one to load next, and the one that is showing. */
  declare source?: unknown;
  declare picture?: Shown;
  /** For an input on a TAU client: the heartbeat during which it was last set. */
  declare setAtBeat?: number;
  declare mayHaveCrossed?: boolean;

  constructor(
    readonly scene: Scene,
    readonly owner: Owner,
    readonly name: string,
    readonly rule: Rule,
  ) {
    this.sent = propsOf(owner.node)[name];
    (owner.slots ??= {})[name] = this;
    scene.allSlots.push(this);
  }

  get isTwoWay(): boolean {
    return this.bound !== undefined && this.subject === this.bound;
  }

  next(emitted: unknown): void {
    const value = this.bound ? latest(this.bound, emitted) : emitted;
    if (this.isTwoWay) set(this, value);
    else push(this, value);
  }

  error(error: unknown): void {
    fail(this, this.bound, error);
  }

  write(): void {
    if (this.scene.phase === 'live') paintChange(this);
  }
}

/** A prop that was given as a constant has no slot until something wants to change it. */
export const slotOf = (scene: Scene, owner: Owner, name: string, rule: Rule): Slot =>
  owner.slots?.[name] ?? new Slot(scene, owner, name, rule);

export const valueOf = (slot: Slot): unknown => propsOf(slot.owner.node)[slot.name];

export function nameOf({ owner }: Slot): string {
  if (!isCell(owner)) return describe('layout', owner.node.id);
  return describe(owner.node.kind, owner.element.id, propsOf(owner.node).note);
}

const propName = ({ name }: Slot): string => (name === 'start' ? 'page' : name);

/** Takes a value from the program. */
export function set(slot: Slot, input: unknown): void {
  const { scene, rule } = slot;
  if (scene.phase === 'ended') return;
  const value = applyRule(rule, input);
  if (value === INVALID) {
    const message = `In ${nameOf(slot)}, ${complaint(propName(slot), rule, input)}. It was left out.`;
    return scene.peer.host.report(new TauError('bad-value', message), 'program');
  }
  const props = propsOf(slot.owner.node);
  if (rule.mode === 'picture') {
    slot.source = value ?? null;
  } else if (rule.mode === 'list') {
    append(props as { items: unknown[]; keep: number }, [value]);
    slot.sent = typeof slot.sent === 'number' ? slot.sent + 1 : 1;
  } else {
    props[slot.name] = value;
    if (!slot.isReceiving) {
      slot.revision++;
      if (props.notify === false && slot.name === 'value') slot.sent = UNKNOWN;
    }
  }
  if (scene.phase === 'live') scene.peer.outbound.merge(slot);
  if (value === false && scene.holdable) releaseUnusable(scene);
}

/** Sends the program's value again, because the client may not have it. */
export function resend(slot: Slot): void {
  slot.sent = UNKNOWN;
  slot.scene.peer.outbound.merge(slot);
}

// `next` is depth-first: if an earlier subscriber clamps 99 to 10, we are told 10 and then 99.
// So a BehaviorSubject is asked for its value, and what it emits is only the cue.
const latest = (source: BehaviorSubject<unknown>, emitted: unknown): unknown =>
  source.hasError || source.closed ? emitted : source.getValue();

/** Sets a prop as the program would: through its subject, if it has one. */
export function push(slot: Slot, value: unknown): void {
  if (slot.subject) slot.subject.next(value);
  else set(slot, value);
}

/** The prop keeps its last value, and all else goes on. */
function fail(slot: Slot, source: unknown, error: unknown): void {
  if (slot.subject === source) slot.subject = undefined;
  const context = `The Observable bound to the ${propName(slot)} of ${nameOf(slot)} failed`;
  slot.scene.peer.host.report(wrapError('binding-failed', context, error), 'program');
}

export function bind(slot: Slot | undefined, source: unknown): void {
  if (!slot) return;
  if (!isObservable(source)) return set(slot, source);
  if (source instanceof BehaviorSubject && slot.rule.mode !== 'list') slot.bound = source;
  if (slot.name === 'value') slot.subject = slot.bound;
  slot.subscription = source.subscribe(slot);
}

export function subjectOf(slot: Slot): BehaviorSubject<unknown> {
  if (slot.subject) return slot.subject;
  const subject = (slot.subject = new BehaviorSubject(valueOf(slot) ?? slot.rule.fallback));
  if (slot.scene.phase === 'ended') {
    subject.complete();
    return subject;
  }
  // The first emission only repeats the node's value, and must not count as a change.
  subject.pipe(skip(1)).subscribe({
    next: (value) => set(slot, latest(subject, value)),
    error: (error: unknown) => fail(slot, subject, error),
  });
  return subject;
}

/** Takes a value from the client, which holds `held`, and does not send it back. */
export function receive(slot: Slot, value: unknown, held: unknown = value): void {
  const { subject } = slot;
  const isNews = !same(valueOf(slot), value);
  slot.sent = held;
  slot.isReceiving = true;
  set(slot, value);
  if (subject && isNews && !subject.closed) {
    subject.next(value);
    // Subscribers after one that changed the value heard the old one last. Tell them the outcome.
    const outcome = latest(subject, value);
    if (!same(outcome, value)) subject.next(outcome);
  }
  slot.isReceiving = false;
}

export function endSlot(slot: Slot): void {
  try {
    slot.subscription?.unsubscribe();
  } catch (error) {
    fail(slot, null, error);
  }
  if (!slot.isTwoWay && !slot.subject?.closed) slot.subject?.complete();
  if (slot.picture) releasePicture(slot.scene.peer, slot.picture);
}
