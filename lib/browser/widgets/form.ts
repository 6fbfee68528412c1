import { stateOf } from '../../client/forms';
import { describeForm, type FormState } from '../../protocol/form-state';
import { translate } from '../../protocol/language';
import { h, setChildren, setText } from '../rendering/dom';
import './form.css';
import { openLongFaults } from './long-faults';
import type { Renderer } from '../rendering/widget';

/** After any of these, an input may hold what the server has not heard of. */
const USES = ['input', 'change', 'focusout', 'keyup', 'pointerup', 'click'];

/** Its last child is the row of its buttons. Its state shows above them, in a box of a fixed height. */
export const form: Renderer<'form'> = (model) => {
  const [holder, buttons] = [h('div.fields'), h('div.buttons')];
  const [status, alert] = [h('p', { role: 'status' }), h('p', { role: 'alert' })];
  const line = h('div.form-state', {}, h('div', {}, status, alert));
  // Fields submit by themselves, and the page must stay.
  const onsubmit = (event: Event): void => event.preventDefault();
  const el = h('form', { noValidate: true, onsubmit }, holder, h('div.footer', {}, line, buttons));

  let shown: FormState | undefined;

  function update(): void {
    const { node, screen } = model;
    const state = stateOf(screen, node);
    const { text, isFault } = describeForm(state, translate(node.error));
    if (state === 'invalid' && shown === 'saving')
      setTimeout(() => el.querySelector('[aria-invalid]')?.scrollIntoView({ block: 'nearest' }));
    line.dataset.state = isFault ? 'failed' : state;
    line.hidden = !node.children?.length;
    const isNews = text !== line.textContent || state !== shown;
    shown = state;
    setText(status, isFault ? '' : text);
    setText(alert, isFault ? text : '');
    if (isNews) showWhole(state === 'failed');
  }

  function showWhole(isWanted: boolean): void {
    line.classList.remove('whole');
    if (isWanted && line.scrollHeight > line.clientHeight + 1) line.classList.add('whole');
  }

  openLongFaults(holder);
  line.onclick = () => showWhole(!line.classList.contains('whole'));
  for (const type of ['input', 'focusin']) holder.addEventListener(type, () => showWhole(false));
  for (const type of USES) el.addEventListener(type, () => setTimeout(update), true);
  const attributeFilter = ['aria-busy', 'data-mark'];
  new MutationObserver(update).observe(el, { subtree: true, attributeFilter });
  return {
    el,
    holder,
    divert(children) {
      setChildren(buttons, children.slice(-1));
      return children.slice(0, -1);
    },
    update,
  };
};
