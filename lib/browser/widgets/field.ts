// The text input and the number input.
import { type } from '../../client/edits';
import { readTyped } from '../../client/typed';
import { h, isIos, setAttribute, setText, uniqueId } from '../dom';
import { createCaption, type Renderer, spokenName } from '../widget';

/** Replaces the text, and leaves the caret beside what it was beside. */
function write(input: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  const { value, selectionEnd } = input;
  const caret = selectionEnd ?? value.length;
  input.value = text;
  if (document.activeElement !== input) return;
  const at = text.endsWith(value.slice(caret)) ? text.length - (value.length - caret) : caret;
  input.setSelectionRange(at, at);
}

export const field: Renderer<'textInput' | 'numberInput'> = (model) => {
  const { screen } = model;
  const input =
    'multiline' in model.node && model.node.multiline
      ? h('textarea', { rows: 3 })
      : h('input', { enterKeyHint: 'done' });
  const caption = createCaption();
  const fault = h('p.fault', { id: uniqueId(), ariaLive: 'polite' });
  input.autocomplete = 'off';
  setAttribute(input, 'aria-describedby', fault.id);
  let isComposing = false;
  let isUnfinished = false;

  function showFault(): void {
    const { id, error } = model.node;
    // Half a number is no mistake while it is being typed.
    const message = (isUnfinished ? undefined : screen.drafts.get(id)?.fault) ?? error;
    setText(fault, message);
    setAttribute(input, 'aria-invalid', message ? 'true' : undefined);
  }

  function showValue(): void {
    const { node } = model;
    if (isComposing || screen.drafts.get(node.id)?.fault) return;
    // "10." and "1,5" stay as they were typed.
    const typed = readTyped(node, input.value);
    const isRight =
      (typed.fault === undefined && typed.value === node.value) ||
      input.value === String(node.value);
    if (!isRight) write(input, String(node.value));
  }

  input.oninput = () => {
    const typed = type(screen, model.node, input.value);
    isUnfinished = typed.fault !== undefined && typed.isUnfinished === true;
    showFault();
  };
  input.addEventListener('compositionstart', () => (isComposing = true));
  input.addEventListener('compositionend', () => {
    isComposing = false;
    setTimeout(showValue); // some browsers send the last input event after this one
  });
  input.onblur = () => {
    isUnfinished = false;
    showFault();
  };
  input.onkeydown = ({ key }) => {
    const putsKeyboardAway =
      key === 'Enter' && input.enterKeyHint === 'done' && matchMedia('(hover: none)').matches;
    if (putsKeyboardAway && !isComposing) input.blur();
  };

  return {
    el: h('div.field', {}, h('label', {}, caption.el, input), fault),
    update() {
      const { node } = model;
      caption.show(node.note);
      setAttribute(input, 'aria-label', node.note ? undefined : spokenName(node));
      setAttribute(input, 'placeholder', node.placeholder);
      input.disabled = !node.enabled;
      if (node.kind === 'textInput') {
        setAttribute(input, 'maxlength', node.maxLength);
        if (input.tagName === 'INPUT' && !isComposing)
          setAttribute(input, 'type', node.password ? 'password' : 'text');
      } else {
        // The number pads of iOS have no minus key.
        input.inputMode = node.signed && isIos ? 'text' : node.integer ? 'numeric' : 'decimal';
      }
      showValue();
      showFault();
    },
  };
};
