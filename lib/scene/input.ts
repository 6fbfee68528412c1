// Holds a user to the layout. What passes reaches the program; for the rest the screen is put right.
import { EMPTY, type Observable } from 'rxjs';
import { flag } from '../layout/rules';
import { routeOf } from '../protocol/address';
import { guard, quote, TauError, wrapError } from '../protocol/errors';
import { isJson, JSON_RULE } from '../protocol/json-value';
import { traitsOf } from '../protocol/traits';
import { isInput } from '../protocol/tree';
import { CENTRE, type PublicValue, same, type Value } from '../protocol/values';
import { Multicast } from '../streams/multicast';
import { Unicast } from '../streams/unicast';
import { type Confirmation, Confirmations } from './confirmations';
import { dependsOn, markInvalidFields } from './forms';
import { Holds, type Phase } from './holds';
import type { Instance } from './instance';
import { type Move, readMove } from './moves';
import { Openers } from './openers';
import type { Stage } from './stage';

/** A value that a client has sent and the layout allows. */
export interface ValueUpdate {
  /** The input. In a row of a list it reads `LIST/KEY/ID`. */
  readonly id: string;
  /** What it holds. For an `optional` number that is empty, this is empty text. */
  readonly value: PublicValue;
  /** True for an edit or a button's `reports`; false for the answer to a request. */
  readonly automatic: boolean;
}

/** Something that a user did and the layout allows. After a raw layout it has no instance. */
export type Act = { readonly id: string; readonly instance?: Instance } & (
  | { readonly kind: 'click' | 'submit' }
  | { readonly kind: 'move'; readonly before: unknown }
  | {
      readonly kind: 'edit';
      readonly value: Value;
      readonly automatic: boolean;
      readonly isChange?: boolean;
    }
);

const whyUnusable = ({ node }: Instance): string => {
  if ('enabled' in node && node.enabled) return 'it is hidden';
  return node.kind === 'state' ? 'it is not bound to a BehaviorSubject' : 'it is disabled';
};

export class Input {
  /** The questions of buttons that have been clicked. */
  readonly confirmation$ = new Unicast<Confirmation>();
  /** Emits at each refusal, and with an instance when a handler of that has failed. */
  readonly failure$ = new Unicast<'refused' | Instance>();
  readonly openers = new Openers();
  private confirmations: Confirmations | undefined;
  private holds: Holds | undefined;
  /** The inputs whose last value did not fit, since the last click. */
  private unfit: Set<Instance> | undefined;
  private acts: Multicast<Act> | undefined;
  private clicks: Multicast<string> | undefined;
  private isEnded = false;

  constructor(
    private readonly scene: Stage<Instance> & {
      readonly layout?: { readonly current: string; go(page: string, key?: string): void };
    },
  ) {}

  /** All that has passed the checks. */
  get act$(): Observable<Act> {
    return this.isEnded ? EMPTY : (this.acts ??= new Multicast());
  }

  /** The ids of the clicks among them. As a pipe on `act$`, it would take 1.2 KiB more. */
  get click$(): Observable<string> {
    return this.isEnded ? EMPTY : (this.clicks ??= new Multicast());
  }

  accepted(act: Act): void {
    this.acts?.emit(act);
    if (act.kind === 'click') this.clicks?.emit(act.id);
  }

  end(): void {
    this.isEnded = true;
    this.acts?.end();
    this.clicks?.end();
  }

  refuse(what: string, why: string): TauError {
    const error = new TauError('refused-input', `${what} was refused: ${why}.`);
    this.failure$.next('refused');
    this.scene.context.report(error, 'client');
    return error;
  }

  /** With `isHold`, it also counts as the briefest of holds, for a client that tells of clicks only and knows no keys. */
  click(id: string, button: Instance | undefined, isHold = false): void {
    const why = this.whyNotClick(button);
    this.unfit = undefined;
    if (why || !button) {
      this.refuse(`A click on ${button?.mention ?? quote(id)}`, why ?? '');
      return button && this.putRight(button, !button.isUsable);
    }
    if (this.openers.has(button)) return this.putRight(button);
    if (button.node.kind !== 'button' || !button.node.confirm) return this.press(button, isHold);
    const decide = (yes: boolean): void => {
      const why = yes && this.whyNotClick(button);
      if (why) this.refuse(`A click on ${button.mention}`, why);
      if (yes && !why) this.press(button, isHold, true);
      else this.putRight(button);
    };
    this.confirmation$.next((this.confirmations ??= new Confirmations()).add(button, decide));
  }

  private press(button: Instance, isHold: boolean, wasAsked = false): void {
    const { node } = button;
    const { goTo } = button.element.props;
    // Otherwise the client has switched by itself.
    const switches = goTo !== undefined && (wasAsked || (isHold && typeof goTo !== 'string'));
    const busy = node.kind === 'button' && node.exclusive ? button.slot('busy', flag) : undefined;
    const handled = this.openers.clicked(button);
    busy?.push(true);
    if (isHold) for (const phase of ['down', 'up'] as const) this.hold(button.name, button, phase);
    if (node.kind === 'button' || node.kind === 'item')
      this.accepted({ kind: 'click', id: button.name, instance: button });
    button.clicked();
    // The client ignores taps from its own tap on, so it is told of the end even if not of the start.
    const free = (): void => (handled(), busy?.push(false), busy?.resend());
    const { layout } = this.scene;
    const page = switches && layout?.current;
    this.call(button, 'onClick', [], free);
    // The handler has the last word, if it has switched.
    if (switches && layout === this.scene.layout && page === layout?.current)
      layout?.go(...routeOf(goTo));
  }

  /** Gives the value that was taken, or the reason that none was. `shown` is what the user sees. */
  edit(
    input: Instance,
    offered: Value | undefined,
    automatic: boolean,
    shown: unknown = offered,
  ): Value | TauError {
    const { node, element } = input;
    const slot = input.prop('value');
    // Even comparing JSON that is nested too deep would overflow the stack.
    if (!isJson(offered)) offered = undefined;
    // Repeating the program's own value is always allowed, even out of bounds or while disabled.
    const isUnchanged = same(offered, slot?.value);
    const value =
      isUnchanged || offered === undefined ? offered : element.widget.accept?.(node, offered);
    // What was typed before an input was disabled may still be asked for.
    const isAllowed =
      input.isUsable || isUnchanged || (!automatic && isInput(node) && !node.notify);
    if (!slot || value === undefined || !isAllowed) {
      this.putRight(input, !isAllowed);
      if (isAllowed && node.kind !== 'state') (this.unfit ??= new Set()).add(input);
      const why = isAllowed ? `it does not fit that ${node.kind}` : whyUnusable(input);
      return this.refuse(`A value for ${input.mention}`, why);
    }
    this.unfit?.delete(input);
    const isSprung = node.kind === 'pad' && node.spring;
    const isPushed = isSprung && !same(value, CENTRE);
    if (isSprung) this.withHolds().push(input, isPushed);
    slot.receive(value, shown);
    // A subscriber may have caused a pad to be let go, and then the centre must be the last word.
    if (!isPushed || this.holds?.isHeld(input)) this.tell(input, value, automatic, !isUnchanged);
    return value;
  }

  /** Enter in a field. */
  submit(id: string, input: Instance | undefined): void {
    const what = `Enter in ${input?.mention ?? quote(id)}`;
    if (!input || !isInput(input.node)) this.refuse(what, 'the layout has no such input');
    else if (!input.isUsable) this.refuse(what, whyUnusable(input));
    else if (this.unfit?.delete(input)) this.refuse(what, 'what was typed does not fit');
    else {
      this.accepted({ kind: 'submit', id: input.name, instance: input });
      this.call(input, 'onSubmit', [input.node.value]);
    }
  }

  move(id: string, move: Move): void {
    const keys = readMove(move);
    if (typeof keys === 'string') this.refuse(`A move of ${quote(id)}`, keys);
    else if (keys && move.row) {
      this.accepted({ kind: 'move', id: move.row.scope.path.slice(0, -1), before: keys[1] });
      this.call(move.row, 'onMove', keys);
    }
  }

  /** From a widget of the program's own. `buffers` are in base64. */
  message(
    id: string,
    widget: Instance | undefined,
    content: unknown,
    buffers: readonly string[],
  ): void {
    const what = `A message from ${widget?.mention ?? quote(id)}`;
    if (!widget?.element.widget.rules.onMessage) this.refuse(what, 'the layout has no such widget');
    else if (!widget.isVisible) this.refuse(what, 'it is hidden');
    else if (!isJson(content)) this.refuse(what, `it must be ${JSON_RULE}`);
    else
      this.call(widget, 'onMessage', [content, buffers.map((text) => Buffer.from(text, 'base64'))]);
  }

  hold(id: string, control: Instance | undefined, phase: Phase): void {
    if (phase === 'down' && !control?.isUsable) {
      const why = control ? whyUnusable(control) : 'the layout has no such button';
      this.refuse(`A hold of ${control?.mention ?? quote(id)}`, why);
    }
    if (control?.element.props.onHold) this.withHolds().handle(control);
    // A pad is pressed by moving it.
    if (control && (phase !== 'down' || control.node.kind !== 'pad'))
      this.holds?.receive(control, phase);
  }

  held(button: Instance): Observable<boolean> {
    return this.withHolds().watch(button);
  }

  release(which: (control: Instance) => boolean): void {
    this.holds?.release(which);
  }

  /** Takes an instance that is about to end, or nothing when one has been disabled or hidden. */
  next(leaving: Instance | undefined): void {
    if (!leaving) {
      this.release((control) => !control.isUsable);
      return this.confirmations?.withdraw((button) => !button.isUsable);
    }
    this.confirmations?.withdraw((button) => button === leaving);
    this.holds?.end(leaving);
    this.unfit?.delete(leaving);
    if (isInput(leaving.node)) this.scene.rowEdits.forget(leaving);
  }

  /** Sends again what the user may have changed on their screen alone. */
  putRight(instance: Instance, withEnabled = false): void {
    const { node } = instance;
    if (isInput(node)) instance.prop('value')?.resend();
    if (node.kind === 'button' && node.exclusive) instance.slot('busy', flag).resend();
    if (withEnabled) instance.prop('enabled')?.resend();
  }

  private whyNotClick(button: Instance | undefined): string | undefined {
    if (!button || !traitsOf(button.node).isClicked) return 'the layout has no such button';
    if (!button.isUsable) return whyUnusable(button);
    if (button.node.kind === 'button' && button.node.busy) return 'it is busy';
    if (this.confirmations?.has(button)) return 'its question is waiting for an answer';
    // The user meant the value that they typed, and not the one before it.
    const typed = this.unfit && [...this.unfit].find((input) => dependsOn(button, input));
    const unfit = typed ?? markInvalidFields(button);
    return unfit && `the value in ${unfit.mention} does not fit`;
  }

  private withHolds(): Holds {
    if (this.holds) return this.holds;
    const holds = (this.holds = new Holds());
    holds.pressed$.subscribe(({ button, isHeld }) => this.call(button, 'onHold', [isHeld]));
    holds.dropped$.subscribe((pad) => this.springBack(pad));
    return holds;
  }

  private springBack(pad: Instance): void {
    const slot = pad.prop('value');
    if (!same(slot?.value, CENTRE)) slot?.push(CENTRE);
    // Whoever follows the user's moves must hear of this one too.
    this.tell(pad, CENTRE, true, true);
  }

  private tell(input: Instance, value: Value, automatic: boolean, isChange: boolean): void {
    // A widget's state is any JSON, which no `ValueUpdate` can hold.
    if (input.node.kind !== 'state')
      this.accepted({ kind: 'edit', id: input.name, instance: input, value, automatic, isChange });
    if (isChange && input.element.props.onChange)
      this.call(input, 'onChange', [value], this.scene.rowEdits.changing(input));
  }

  private call(
    instance: Instance,
    name: `on${string}`,
    args: readonly unknown[],
    then?: (hasFailed: boolean) => void,
  ): void {
    const handler = instance.element.props[name];
    if (typeof handler !== 'function') return then?.(false);
    let hasFailed = false;
    const fail = (error: unknown): void => {
      hasFailed = true;
      this.failure$.next(instance);
      const context = `The ${name} of ${instance.description} failed`;
      this.scene.report(wrapError('handler-failed', context, error));
    };
    guard(() => Reflect.apply(handler, undefined, args), fail, then && (() => then(hasFailed)));
  }
}
