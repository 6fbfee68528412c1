// A slot keeps one prop in step: from the program's streams to the node, and on to the client.
import { BehaviorSubject, isObservable, skip, type Subscription } from 'rxjs';
import { applyRule, complaint, INVALID, type Rule } from '../layout/rules';
import { describe } from '../layout/widget';
import { TauError, wrapError } from '../protocol/errors';
import { append, propsOf } from '../protocol/tree';
import { same } from '../protocol/values';
import type { Mergeable } from './outbound';
import { paintChange } from './paint';
import { releasePicture, type Shown } from './pictures';
import { isCell, type Owner, type Scene } from './scene';

/** Stands for whatever a client may be holding. It equals no value. */
export const UNKNOWN = Symbol('unknown');

export interface Slot extends Mergeable {
  readonly scene: Scene;
  readonly owner: Owner;
  readonly name: string;
  readonly rule: Rule;
  /** What the client holds. For a list, how many items it lacks. */
  sent: unknown;
  /** Counts the program's changes, to tell whether an answer is older than they are. */
  revision: number;
  subscription?: Subscription;
  /** The program's own subject if the binding is two-way, or else one made for the view. */
  subject?: BehaviorSubject<unknown>;
  isTwoWay?: boolean;
  /** True while a client's own value is being passed to the subject. */
  isReceiving?: boolean;
  /** For a picture: the one to load next, and the one that is showing. */
  source?: unknown;
  picture?: Shown;
  /** For an input on a TAU client: the heartbeat during which it was last set. */
  setAtBeat?: number;
  mayHaveCrossed?: boolean;
}

function write(this: Slot): void {
  if (this.scene.phase === 'live') paintChange(this);
}

export function addSlot(scene: Scene, owner: Owner, name: string, rule: Rule): Slot {
  const slot: Slot = {
    scene,
    owner,
    name,
    rule,
    sent: propsOf(owner.node)[name],
    revision: 0,
    isQueued: false,
    subscription: undefined,
    subject: undefined,
    write,
  };
  (owner.slots ??= {})[name] = slot;
  scene.allSlots.push(slot);
  return slot;
}

/** A prop that was given as a constant has no slot until something wants to change it. */
export const slotOf = (scene: Scene, owner: Owner, name: string, rule: Rule): Slot =>
  owner.slots?.[name] ?? addSlot(scene, owner, name, rule);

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
}

/** Sends the program's value again, because the client may not have it. */
export function resend(slot: Slot): void {
  slot.sent = UNKNOWN;
  slot.scene.peer.outbound.merge(slot);
}

const isBehaviorSubject = (source: unknown): source is BehaviorSubject<unknown> =>
  source instanceof BehaviorSubject;

// `next` is depth-first: if an earlier subscriber clamps 99 to 10, we are told 10 and then 99.
// So a BehaviorSubject is asked for its value, and what it emits is only the cue.
const latest = (source: unknown, emitted: unknown): unknown =>
  isBehaviorSubject(source) && !source.hasError && !source.closed ? source.getValue() : emitted;

/** Sets a prop as the program would: through its subject, if it has one. */
export function push(slot: Slot, value: unknown): void {
  if (slot.subject) slot.subject.next(value);
  else set(slot, value);
}

/** The prop keeps its last value, and all else goes on. */
function fail(slot: Slot, source: unknown, error: unknown): void {
  if (slot.subject === source) [slot.subject, slot.isTwoWay] = [undefined, false];
  const context = `The Observable bound to the ${propName(slot)} of ${nameOf(slot)} failed`;
  slot.scene.peer.host.report(wrapError('binding-failed', context, error), 'program');
}

export function bind(slot: Slot | undefined, source: unknown): void {
  if (!slot) return;
  if (!isObservable(source)) return set(slot, source);
  const isList = slot.rule.mode === 'list';
  if (slot.name === 'value' && isBehaviorSubject(source))
    [slot.subject, slot.isTwoWay] = [source, true];
  slot.subscription = source.subscribe({
    next(emitted) {
      const value = isList ? emitted : latest(source, emitted);
      if (slot.isTwoWay) set(slot, value);
      else push(slot, value);
    },
    error: (error: unknown) => fail(slot, source, error),
  });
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
    fail(slot, undefined, error);
  }
  if (!slot.isTwoWay && !slot.subject?.closed) slot.subject?.complete();
  if (slot.picture) releasePicture(slot.scene.peer, slot.picture);
}
