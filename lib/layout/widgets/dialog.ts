import { captioned, isShown, pile } from '../parts';
import * as is from '../rules';
import type { Bindable, Element, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link Connection.dialog}. */
export interface DialogProps {
  /** The heading, which is also the dialog's name for screen readers. */
  readonly title?: Bindable<Note>;
}

const definition = widget('dialog', {
  rules: { title: is.text },
  standIn: ({ title }, parts, children) =>
    captioned(parts, title, pile([...children.filter(isShown), parts.dismiss('close', 'Close')])),
});

export const dialog = (props: object, content: unknown): Element =>
  element(definition, props, [content]);
