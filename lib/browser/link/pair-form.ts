import { say } from '../../protocol/language';
import type { Session } from '../../client/session';
import { h, setText } from '../rendering/dom';
import { programName } from '../shell/shell';
import './pair-form.css';

/** Asks for the six-digit code whenever the session needs it. Only the first call counts. */
export function addPairForm({ status$, connect }: Session): void {
  if (document.querySelector('.pairing')) return;
  const input = h('input', {
    inputMode: 'numeric',
    autocomplete: 'one-time-code',
    placeholder: '······',
  });
  const fault = h('p.fault', { role: 'alert' });
  const digits = (): string => input.value.normalize('NFKC').replace(/\D/g, '');
  const field = h('label', {}, h('span.caption', {}, say('enterCode')), input);
  const form = h(
    'form',
    {},
    h('h1', {}, programName),
    field,
    fault,
    h('button.face', {}, say('pair')),
  );
  const el = h('main.pairing', { hidden: true }, form);
  let sent: string | undefined;

  function send(): void {
    if (digits().length !== 6) return setText(fault, say('codeHasSixDigits'));
    // The sixth digit has sent it already, and a second try would spend one of few guesses.
    if (sent !== digits()) connect((sent = digits()));
  }
  input.oninput = () => (digits().length === 6 ? send() : setText(fault));
  form.onsubmit = (event) => (event.preventDefault(), send());

  document.querySelector('.shell')?.after(el);
  status$.subscribe(({ state, message }) => {
    el.hidden = state !== 'pair';
    if (el.hidden) return;
    sent = undefined;
    setText(fault, message);
    if (!message) input.value = '';
    input.focus();
    input.select();
  });
}
