import { h, setText } from './dom';
import { programName } from './shell';

/** Asks for the six-digit code. `show` takes what was wrong with the last one. */
export function createPairForm(submit: (code: string) => void): {
  el: HTMLElement;
  show(fault?: string): void;
} {
  const input = h('input', {
    inputMode: 'numeric',
    autocomplete: 'one-time-code',
    placeholder: '······',
  });
  const fault = h('p.fault', { role: 'alert' });
  const digits = (): string => input.value.normalize('NFKC').replace(/\D/g, '');
  const field = h(
    'label',
    {},
    h('span.caption', {}, 'Enter the six-digit pairing code that the program printed.'),
    input,
  );
  const form = h('form', {}, h('h1', {}, programName), field, fault, h('button.face', {}, 'Pair'));
  const el = h('main.pairing', { hidden: true }, form);
  let sent: string | undefined;

  function send(): void {
    if (digits().length !== 6) return setText(fault, 'The code has six digits.');
    // The sixth digit has sent it already, and a second try would spend one of few guesses.
    if (sent !== digits()) submit((sent = digits()));
  }
  input.oninput = () => (digits().length === 6 ? send() : setText(fault));
  form.onsubmit = (event) => (event.preventDefault(), send());

  return {
    el,
    show(message) {
      sent = undefined;
      setText(fault, message);
      if (!message) input.value = '';
      input.focus();
      input.select();
    },
  };
}
