import { readingLabel } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';
import * as output from './output-rules';

/** The props of {@link gauge}. */
export interface GaugeProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /**
   * The figure. A dash shows while there is none, and for NaN and the infinities. Outside the
   * bounds the arc stops at its end, and the figure is still the true one.
   */
  readonly value?: Bindable<number | null | undefined>;
  /** Where the arc starts. Default 0. */
  readonly min?: Bindable<number>;
  /** Where the arc ends. Default 100. */
  readonly max?: Bindable<number>;
  /** Shown with the figure. */
  readonly unit?: Bindable<string>;
  /** How many decimals to show. Default: up to two. */
  readonly digits?: Bindable<number>;
}

const definition = widget('gauge', {
  rules: {
    note: output.note,
    value: output.reading,
    min: is.orElse(is.number, 0),
    max: is.orElse(is.number, 100),
    unit: is.text,
    digits: output.digits,
  },
  check: is.minBelowMax,
  standIn: readingLabel,
});

/** A readout on an arc, which shows where the figure lies between `min` and `max`. */
export function gauge<const Id extends string = never>(
  props: GaugeProps<Id> = {},
): Leaf<Id, 'note' | 'value', number | undefined> {
  // The defaults are given here so that a lone bound is checked against the other.
  const bounded = { ...props, min: props.min ?? 0, max: props.max ?? 100 };
  return element(definition, bounded);
}
