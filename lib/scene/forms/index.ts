// What the rest of the library asks about forms.
import type { Instance } from '../instance';
import { type FieldInput, fieldOf } from './field';
import { Form } from './form';

export { Form };

const formAround = ({ parent }: Instance): Instance | undefined =>
  !parent || parent.node.kind === 'form' ? parent : formAround(parent);

/** The nearest form around an instance. */
export function formOf(instance: Instance): Form | undefined {
  const form = formAround(instance)?.content;
  return form instanceof Form ? form : undefined;
}

/** The key of the form's draft that an input has as its value. */
export const formKeyOf = (input: Instance): string | undefined => fieldOf(input)?.key;

const isSave = ({ node }: Instance): boolean => node.kind === 'button' && node.form === 'submit';

/** The form of which this is the Save. */
export const formSavedBy = (button: Instance): Instance | undefined =>
  isSave(button) ? formAround(button) : undefined;

/** Whether a click on this button is about what that input holds. */
export const dependsOn = (button: Instance, input: Instance): boolean =>
  input.isIn(formSavedBy(button)) ||
  (button.node.kind === 'button' && (button.node.reports?.includes(input.node.id) ?? false));

/** If this is a form's Save, it marks the inputs that hold what they do not allow, and gives the first. */
export const markInvalidFields = (button: Instance): FieldInput | undefined =>
  isSave(button) ? formOf(button)?.markUnfit() : undefined;
