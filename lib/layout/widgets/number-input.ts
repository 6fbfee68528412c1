import type { Observable } from 'rxjs';
import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import { numberFault, type NumberRules } from '../../protocol/values';
import type { Parts } from '../parts';
import * as is from '../rules';
import type { Bindable, Binding, Input } from '../types';
import { badLayout, describe, element, widget, type Widget } from '../widget';
import { type FieldProps, fieldRules, fieldStandIn, withFlags } from './field';

/** The props of {@link numberInput}. The bounds hold clients; the program may set any number. */
export interface NumberInputProps<
  Id extends string = string,
  Optional extends boolean = false,
> extends Omit<
  FieldProps<Id, Optional extends true ? number | null : number>,
  'value' | 'onChange'
> {
  /** A BehaviorSubject is bound both ways; any other Observable only sets the input. */
  readonly value?: Optional extends true
    ? number | null | Binding<number, null>
    : number | Observable<number | null | undefined>;
  /** Called for each change by a user that the input accepts, and not for the program's own. */
  onChange?(value: Optional extends true ? number | null : number): unknown;
  /** Lets the user leave it empty. Its value is then null. */
  readonly optional?: Optional;
  /** Takes only whole numbers, of 32 bits. */
  readonly integer?: boolean;
  /** The least number allowed. */
  readonly min?: Bindable<number>;
  /** The greatest number allowed. */
  readonly max?: Bindable<number>;
  /** A lower bound that is not itself allowed. */
  readonly above?: Bindable<number>;
  /** An upper bound that is not itself allowed. */
  readonly below?: Bindable<number>;
}

/** An allowed number, near to zero. There is none if the bounds contradict each other. */
function firstAllowed(rules: NumberRules): number | undefined {
  const low = rules.min ?? rules.above ?? NaN;
  const high = rules.max ?? rules.below ?? NaN;
  const nearLow = [low, Math.floor(low) + 1];
  const nearHigh = [high, Math.ceil(high) - 1];
  const candidates = high <= 0 ? [...nearHigh, ...nearLow] : [...nearLow, ...nearHigh];
  return [0, ...candidates, (low + high) / 2].find((value) => !numberFault(rules, value));
}

/** TAU's number field cannot be empty, so an optional one is a text field, with a button that sends it. */
function standIn(node: NodeOf<'numberInput'>, parts: Parts): LayoutNode {
  if (!node.optional) return fieldStandIn({ ...node, value: node.value ?? 0 }, parts);
  const text = { ...node, value: String(node.value ?? ''), commits: node.notify };
  return fieldStandIn({ ...text, kind: 'textInput' }, parts);
}

const define = (value: is.Rule): Widget =>
  widget('numberInput', {
    rules: {
      ...fieldRules,
      value: is.orElse(value, null),
      optional: is.fixed(is.flag),
      integer: is.fixed(is.orElse(is.flag, false)),
      signed: is.fixed(is.flag),
      min: is.number,
      max: is.number,
      above: is.number,
      below: is.number,
    },
    check: (bounds) =>
      firstAllowed(bounds) === undefined
        ? 'its bounds contradict each other: no number fits'
        : undefined,
    initial: (node) => (node.optional ? null : (firstAllowed(node) ?? 0)),
    accept(node, typed) {
      if (typed === null) return node.optional ? null : undefined;
      return typeof typed === 'number' && !numberFault(node, typed) ? typed : undefined;
    },
    standIn,
  });

const whole = define(is.integer);
const decimal = define(is.number);

/** A field for a number. */
export function numberInput<
  const Id extends string = never,
  const Optional extends boolean = false,
>(
  props: NumberInputProps<Id, Optional> = {},
): Input<Id, NoInfer<Optional> extends true ? number | null : number> {
  const { min, max, above, below } = props;
  if ((min !== undefined && above !== undefined) || (max !== undefined && below !== undefined)) {
    const fault = 'its bounds contradict each other: give min or above, and max or below';
    throw badLayout(describe('numberInput', props.id, props.note), fault);
  }
  // `signed` tells a client whether its keyboard needs a minus key.
  const lowest = min ?? above;
  const complete = { ...props, signed: typeof lowest !== 'number' || lowest < 0 };
  return element(props.integer ? whole : decimal, withFlags(complete));
}
