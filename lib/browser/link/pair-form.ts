// The screen of a browser that is not let in: why that is, and how to pair.
import type { Session, Status } from '../../client/session';
import { say, translate } from '../../protocol/language';
import { h, setText } from '../rendering/dom';
import { showToast, toasts } from '../shell/notices';
import { programName } from '../shell/shell';
import { ownerKey, roleKey, tabKey } from './memory';
import './pair-form.css';

const OFFER_MS = 8000;

function whyKeptOut({ reason }: Status): string | undefined {
  if (reason === 'revoked') return say('deviceRevoked');
  if (reason === 'expired') return say('invitationExpired');
  if (reason === 'used') return say('invitationUsed');
  if (reason === 'unknown-key') return say('keyUnknown');
}

/** For a key that was refused in a browser which has another to try. */
export const tellRefusal = (status: Status): void =>
  showToast({ note: whyKeptOut(status), tone: 'warning' });

/** A browser that has only a guest's key is let in as a guest, and may be the owner's all the same. */
export function offerCode(session: Session, role: string): void {
  function askForCode(): void {
    offer.remove();
    session.suspend();
    session.status$.next({ state: 'pair' });
  }
  const offer = h(
    'div.notice',
    {},
    h('span', {}, say('pairedAs', { role })),
    h('button', { onclick: askForCode }, say('useCode')),
  );
  toasts.append(offer);
  setTimeout(() => offer.remove(), OFFER_MS);
}

/** Shows the screen whenever the session needs it. Only the first call counts. */
export function addPairForm({ status$, connect }: Session): void {
  if (document.querySelector('.pairing')) return;
  const input = h('input', {
    inputMode: 'numeric',
    autocomplete: 'one-time-code',
    placeholder: '······',
  });
  const digits = (): string => input.value.normalize('NFKC').replace(/\D/g, '');
  const why = h('p.why', { role: 'status' });
  const advice = h('p.caption', {}, say('askForAddress'));
  const caption = h('span.caption');
  const fault = h('p.fault', { role: 'alert' });
  const code = h(
    'div',
    {},
    h('label', {}, caption, input),
    fault,
    h('button.face', {}, say('pair')),
  );
  const back = h('button.back', { type: 'button', onclick: () => connect() }, say('notNow'));
  const form = h('form', {}, h('h1', {}, programName), why, advice, code, back);
  const el = h('main.pairing', { hidden: true }, form);
  /** There are few guesses, so a code that is under way or was wrong is not sent again. */
  let sent: string | undefined;
  let wrong: string | undefined;

  function send(): void {
    if (digits().length !== 6) setText(fault, say('codeHasSixDigits'));
    else if (digits() === wrong) setText(fault, say('wrongCode'));
    else if (digits() !== sent) connect((sent = digits()));
  }
  input.oninput = () => (digits().length === 6 ? send() : setText(fault));
  form.onsubmit = (event) => (event.preventDefault(), send());

  function explain(status: Status): void {
    const reason = whyKeptOut(status);
    code.hidden = status.noCode === true;
    // The program did not ask for this screen if it names no run: the user did.
    back.hidden = status.run !== undefined;
    advice.hidden = !reason && !code.hidden;
    setText(why, reason);
    setText(caption, reason ? say('ownerEntersCode') : say('enterCode'));
  }

  document.querySelector('.shell')?.after(el);
  status$.subscribe((status) => {
    const wasHidden = el.hidden;
    el.hidden = status.state !== 'pair';
    if (el.hidden) return;
    const refusal = status.reason ? '' : translate(status.message);
    wrong = refusal === say('wrongCode') ? sent : undefined;
    sent = undefined;
    setText(fault, refusal);
    if (!refusal || wasHidden) explain(status);
    if (!refusal && wasHidden) input.value = '';
    // The keyboard would hide the reason from somebody who has no code.
    if (why.textContent && !refusal) return;
    input.focus();
    if (refusal) input.select();
  });

  // Another tab has paired.
  addEventListener('storage', ({ newValue }) => {
    if (el.hidden || !newValue || ![ownerKey.get(), roleKey.get()].includes(newValue)) return;
    tabKey.set(undefined);
    connect();
  });
}
