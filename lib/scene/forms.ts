// What a click on a button takes for granted about the inputs around it.
import { isInput } from '../protocol/tree';
import { numberFault } from '../protocol/values';
import type { Instance } from './instance';

const formAround = ({ parent }: Instance): Instance | undefined =>
  !parent || parent.node.kind === 'form' ? parent : formAround(parent);

const savedBy = (button: Instance): Instance | undefined =>
  button.node.kind === 'button' && button.node.form === 'submit' ? formAround(button) : undefined;

/** Whether a click on this button is about what that input holds. */
export const dependsOn = (button: Instance, input: Instance): boolean =>
  input.isIn(savedBy(button)) ||
  (button.node.kind === 'button' && (button.node.reports?.includes(input.node.id) ?? false));

/** An input that is given a form's field has a stream for its `error`, and a subject for its value. */
function holdsInvalidField(input: Instance): boolean {
  const { node, element, slots } = input;
  if (!isInput(node) || !input.isUsable || !slots.some(({ name }) => name === 'error'))
    return false;
  const isSet = input.prop('value')?.subject.value !== undefined;
  return isSet && element.widget.accept?.(node, node.value) === undefined;
}

function invalidIn(instance: Instance): Instance[] {
  const below = instance.children.filter(({ node }) => node.kind !== 'form').flatMap(invalidIn);
  return holdsInvalidField(instance) ? [instance, ...below] : below;
}

/**
 * A field may hold what no user could enter: the program set it so, or its bounds have changed since.
 * If this is a form's Save, it marks each such field, and gives the first.
 */
export function markInvalidFields(button: Instance): Instance | undefined {
  const form = savedBy(button);
  const invalid = form ? invalidIn(form) : [];
  for (const input of invalid) {
    const { node } = input;
    const isNumber = node.kind === 'numberInput' || node.kind === 'slider';
    input.prop('error')?.push((isNumber && numberFault(node, node.value)) || 'This is not allowed');
  }
  return invalid[0];
}
