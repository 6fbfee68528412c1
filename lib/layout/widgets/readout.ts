import { formatFigure } from '../../protocol/figures';
import { figureLine } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link readout}. */
export interface ReadoutProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /** The figure. A dash shows while there is none. */
  readonly value?: Bindable<number | string | undefined>;
  /** Shown after the figure. */
  readonly unit?: Bindable<string>;
  /** How many decimals to show. Default: up to two. */
  readonly digits?: Bindable<number>;
}

const definition = widget('readout', {
  rules: { note: is.text, value: is.scalar, unit: is.text, digits: is.wholeNumber(0, 20) },
  standIn: ({ id, note, value, unit, digits }) => ({
    kind: 'label',
    id,
    note: figureLine(note, formatFigure(value, digits), unit),
  }),
});

/** A large figure, with a caption and a unit. */
export function readout<const Id extends string = never>(
  props: ReadoutProps<Id> = {},
): Leaf<Id, 'note' | 'value', number | string | undefined> {
  return element(definition, props);
}
