// The inputs for text, a number, a time and a date.
import './field.css';
import { localNumber, say } from '../../protocol/language';
import { pressEnter } from '../../client/clicks';
import { commit } from '../../client/edits';
import { enclosing } from '../../client/screen';
import { type FieldNode, readTyped } from '../../client/typed';
import { type } from '../../client/typing';
import { h, isIos, setAttribute, uniqueId } from '../rendering/dom';
import { createFault, focusFaulty } from './fault';
import { onTap } from '../input/gestures';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

/** Replaces the text, and leaves the caret beside what it was beside. */
function write(input: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  const { value, selectionEnd: caret } = input;
  input.value = text;
  if (document.activeElement !== input || caret === null) return;
  const at = text.endsWith(value.slice(caret)) ? text.length - (value.length - caret) : caret;
  input.setSelectionRange(at, at);
}

/** Gives a field the browser's own list of texts to choose from, or takes it away. */
function suggest(input: HTMLElement, texts: readonly string[] = []): void {
  const old = input.parentElement?.querySelector('datalist');
  const list = old ?? h('datalist', { id: uniqueId() });
  list.replaceChildren(...texts.map((value) => h('option', { value })));
  if (texts.length === 0) list.remove();
  else if (!old) input.after(list);
  setAttribute(input, 'list', texts.length > 0 ? list.id : undefined);
}

/** The key code of a key that an input method has taken. Safari ends a composition before it. */
const COMPOSING = 229;

const BOUNDS = /^(min|max|above|below|maxLength)$/;

export const field: Renderer<FieldNode['kind']> = (model) => {
  const { screen, node: first } = model;
  const isMultiline = 'multiline' in first && first.multiline;
  const hasPicker = first.kind === 'timeInput' || first.kind === 'dateInput';
  const input = isMultiline
    ? h('textarea', { rows: 3, dir: 'auto' })
    : hasPicker
      ? h('input', { type: first.kind.slice(0, 4) })
      : h('input', { dir: first.kind === 'textInput' ? 'auto' : 'ltr' });
  const caption = createCaption();
  const fault = createFault(input);
  // Many number pads have no minus key.
  const sign = h('button.sign', { type: 'button', tabIndex: -1, ariaLabel: say('changeSign') });
  const label = h('label', {}, caption.el, input);
  input.autocomplete = 'off';
  let isComposing = false;
  let isUnfinished = false;
  let isKeyDown = false;

  /** Half a time or date reads as empty, which would be a value. */
  const textOf = (): string => (input.validity.badInput ? '?' : input.value);

  function showFault(): void {
    const { id, error } = model.node;
    // Half a number is no mistake while it is being typed.
    fault.show(
      (isUnfinished ? undefined : screen.drafts.get(id)?.fault) ??
        error ??
        (first.kind === 'textInput' ? undefined : ''),
    );
  }

  function showValue(): void {
    const { node } = model;
    const draft = screen.drafts.get(node.id);
    if (isComposing) return;
    // Invalid text returns with its draft, after a reload.
    if (draft?.fault && draft.text !== textOf()) write(input, draft.text ?? '');
    if (draft?.fault || draft?.typing) return;
    // "10." and "1,5" stay as they were typed.
    const typed = readTyped(node, textOf());
    const text = typeof node.value === 'number' ? localNumber(node.value) : (node.value ?? '');
    const isRight = (typed.fault === undefined && typed.value === node.value) || textOf() === text;
    if (!isRight) write(input, text);
  }

  function read(): void {
    const typed = type(screen, model.node, textOf());
    isUnfinished = typed.fault !== undefined && typed.isUnfinished === true;
    showFault();
  }

  /** Text that was refused may fit now. A form only drafts it, but elsewhere sending it would be an act. */
  function judgeAgain(): void {
    const { node } = model;
    const draft = screen.drafts.get(node.id);
    if (!draft || (draft.fault ?? draft.typing) === undefined) return;
    if (draft.typing || enclosing(screen, node, 'form')) read();
    else draft.fault = readTyped(node, textOf()).fault ?? say('notSent');
  }

  function finish(): void {
    commit(screen);
    isUnfinished = false;
    showFault();
  }

  input.oninput = () => {
    read();
    // What comes from a picker is whole.
    if (hasPicker && !isKeyDown) finish();
  };
  input.addEventListener('compositionstart', () => (isComposing = true));
  input.addEventListener('compositionend', () => {
    isComposing = false;
    setTimeout(showValue); // some browsers send the last input event after this one
  });
  input.onblur = () => {
    isKeyDown = false;
    // Another window, a lost link or a question may take the focus from a user who has not finished.
    if (document.activeElement !== input && !input.closest('[inert]')) finish();
  };
  input.onkeyup = ({ key }) => {
    // Between empty and half filled, such a field raises no input event.
    if (hasPicker && isKeyDown && /^(\d|Backspace|Delete|Arrow(Up|Down))$/.test(key)) read();
    isKeyDown = false;
  };
  input.onkeydown = (event) => {
    isKeyDown = true;
    if (event.key !== 'Enter' || isComposing || event.keyCode === COMPOSING) return;
    if (isMultiline && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    if (event.repeat) return;
    if (screen.drafts.get(model.node.id)?.fault) read();
    focusFaulty(pressEnter(screen, model.node));
    finish();
    if (input.enterKeyHint === 'done' && matchMedia('(hover: none)').matches) input.blur();
  };
  if (first.kind === 'numberInput') {
    sign.onmousedown = (event) => event.preventDefault(); // the field keeps the focus
    onTap(sign, () => {
      write(input, /^\s*[-−]/.test(input.value) ? input.value.trim().slice(1) : `-${input.value}`);
      read();
    });
    label.append(sign);
  }

  return {
    el: h('div.field', {}, label, fault.el),
    update(name) {
      const { node } = model;
      if (name && BOUNDS.test(name)) judgeAgain();
      const sends = node.submits || enclosing(screen, node, 'form') !== undefined;
      caption.show(node.note);
      setAttribute(input, 'aria-label', spokenName(node));
      setAttribute(input, 'placeholder', node.placeholder);
      input.disabled = !node.enabled;
      if (!isMultiline) input.enterKeyHint = node.submits ? 'send' : sends ? 'go' : 'done';
      if (node.kind === 'textInput') {
        setAttribute(input, 'maxlength', node.maxLength);
        // Browsers ignore `off` on a password, and fill in a saved login there and in the field before.
        const unfilled = node.password ? 'new-password' : 'off';
        setAttribute(input, 'autocomplete', node.autocomplete ?? unfilled);
        if (!name || name === 'suggestions') suggest(input, node.suggestions);
        if (!isMultiline && !isComposing)
          setAttribute(input, 'type', node.password ? 'password' : 'text');
      } else if (node.kind === 'numberInput') {
        // The number pads of iOS have no Enter key.
        input.inputMode = node.submits && isIos ? 'text' : node.integer ? 'numeric' : 'decimal';
        sign.hidden = !node.signed;
      } else if (node.kind === 'dateInput') {
        setAttribute(input, 'max', '9999-12-31'); // or a year takes six digits
      }
      showValue();
      showFault();
    },
  };
};
