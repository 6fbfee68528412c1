import { isObservable } from 'rxjs';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link label}. */
export interface LabelProps<Id extends string = string> extends CommonProps<Id> {
  /** The text. Line breaks are kept, and markup shows as it is written. */
  readonly note?: Bindable<Note>;
}

const definition = widget('label', { rules: { note: is.orElse(is.text, '') } });

/** Shows text. */
export function label<const Id extends string = never>(
  noteOrProps: Bindable<Note> | LabelProps<Id>,
): Leaf<Id, 'note'> {
  const isProps = typeof noteOrProps === 'object' && !isObservable(noteOrProps);
  return element(definition, isProps ? noteOrProps : { note: noteOrProps });
}
