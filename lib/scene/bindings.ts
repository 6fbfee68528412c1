import { isObservable } from 'rxjs';
import { SharedLog } from '../layout/terminal/shared-log';
import type { Rule, Rules } from '../layout/rules';
import { messageRule } from '../layout/widgets/custom-messages';
import { forgetEmitted } from '../picture';
import type { TauError } from '../protocol/errors';
import type { NodeOf } from '../protocol/nodes';
import { type Tail, propsOf } from '../protocol/tree';
import { LogSlot } from './log-slot';
import { LineSlot } from './line-slot';
import { MessageSlot } from './message-slot';
import { Slot, type SlotOwner } from './slot';
import type { Stage } from './stage';

const NO_SLOTS: readonly Slot[] = [];

/** A node that always holds the program's values, and the slots that keep it so. */
export abstract class Bindings<N extends object, Instance> implements SlotOwner {
  abstract readonly description: string;
  /** Whether its node has been taken, so that a change to it is news. */
  protected abstract readonly isShown: boolean;
  private own = NO_SLOTS;
  private phase: 'live' | 'retired' | 'ended' = 'live';

  constructor(
    readonly node: N,
    protected readonly stage: Stage<Instance>,
  ) {}

  get slots(): readonly Slot[] {
    return this.own;
  }

  get isEnded(): boolean {
    return this.phase === 'ended';
  }

  /** Whether it is still part of the scene. */
  get isLive(): boolean {
    return this.phase === 'live';
  }

  /** A prop that was given as a constant has no slot until something wants to change it. */
  slot(name: string, rule: Rule): Slot {
    return (
      this.findSlot(name) ??
      this.add(new Slot(this, name, rule, propsOf(this.node)[name], !this.isShown))
    );
  }

  assign(slot: Slot, isFromUser: boolean): void {
    const node = propsOf(this.node);
    if (slot.rule === messageRule) return;
    // A node has only the id of a picture, which differs from client to client.
    if (slot.rule.mode === 'picture') {
      forgetEmitted();
      return slot.resend();
    }
    node[slot.name] = slot.value;
    // An input that keeps its edits to itself may show anything.
    if (slot.name === 'value' && !isFromUser && node.notify === false) slot.resend();
  }

  changed(slot: Slot): void {
    this.stage.changed(slot);
  }

  report(error: TauError): void {
    this.stage.report(error);
  }

  /** It has been replaced. What happens while it ends, such as a hold's release, is not to be shown. */
  retire(): void {
    if (this.isLive) this.phase = 'retired';
  }

  end(): void {
    this.phase = 'ended';
    for (const slot of this.own) slot.end();
  }

  protected findSlot(name: string): Slot | undefined {
    return this.own.find((slot) => slot.name === name);
  }

  /** Fills the node with its constants, and binds the rest, apart from its `value`. */
  protected fill(rules: Rules, props: Readonly<Record<string, unknown>>): void {
    const node = propsOf(this.node);
    for (const name in rules) {
      const [rule, prop] = [rules[name], props[name]];
      if (!rule || typeof prop === 'function') continue;
      if (prop === undefined) {
        if (rule.always) node[name] = rule.fallback;
      } else if (rule === messageRule) {
        this.add(new MessageSlot(this, name));
      } else if (rule.mode === 'list' && node.kind === 'series') {
        node[name] = [];
        this.add(new LineSlot(this, name, rule, this.node as NodeOf<'series'>));
      } else if (rule.mode === 'list') {
        node[name] = [];
        this.add(new LogSlot(this, name, rule, this.node as Tail));
      } else if (rule.mode === 'picture' || isObservable(prop)) {
        node[name] = rule.fallback;
        this.add(new Slot(this, name, rule, rule.fallback, true));
      } else {
        node[name] = prop;
      }
    }
    // Bound last, since a log or series needs to know its length.
    for (const slot of this.own) {
      const prop = props[slot.name];
      if (prop instanceof SharedLog) slot.bind(prop.whilePresent(this.stage.isPresent$));
      else if (slot.name !== 'value') slot.bind(prop);
    }
  }

  private add(slot: Slot): Slot {
    this.own = this.own.concat(slot); // with a spread, an idle client weighs 0.3 KiB more
    return slot;
  }
}
