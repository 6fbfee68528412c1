// What a form says of itself, on the page and in TAU's stand-in.
import { say } from './language';

/** `saved` is `unchanged` after a Save. `invalid` is `failed` because of a message on an input. */
export const FORM_STATES = [
  'unchanged',
  'unsaved',
  'saving',
  'saved',
  'invalid',
  'failed',
] as const;
export type FormState = (typeof FORM_STATES)[number];

/** `error` is why saving failed, or else the messages that no input shows. */
export function describeForm(state: FormState, error = ''): { text: string; isFault: boolean } {
  if (state === 'saving') return { text: say('formSaving'), isFault: false };
  if (state === 'invalid') return { text: say('formInvalid'), isFault: true };
  if (state === 'failed' || error)
    return { text: say('formFailed', { reason: error }), isFault: true };
  const texts = {
    unchanged: say('formUnchanged'),
    unsaved: say('formUnsaved'),
    saved: say('formSaved'),
  };
  return { text: texts[state], isFault: false };
}
