import { readingLabel } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';
import * as output from './output-rules';

/** The props of {@link readout}. */
export interface ReadoutProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** The figure. A dash shows while there is none, and for NaN and the infinities. */
  readonly value?: Bindable<number | string | null | undefined>;
  /** Shown after the figure. */
  readonly unit?: Bindable<string>;
  /** How many decimals to show. Default: up to two. */
  readonly digits?: Bindable<number>;
}

const definition = widget('readout', {
  rules: { note: output.note, value: output.figure, unit: is.text, digits: output.digits },
  standIn: readingLabel,
});

/** A large figure, with a caption and a unit. */
export function readout<const Id extends string = never>(
  props: ReadoutProps<Id> = {},
): Leaf<Id, 'note' | 'value', number | string | undefined> {
  return element(definition, props);
}
