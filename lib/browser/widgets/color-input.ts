import './checkbox.css';
import './color-input.css';
import { h, setAttribute, setText } from '../rendering/dom';
import { createFault } from './fault';
import { type Drag, startDrag } from '../input/sending';
import { type Renderer, spokenName } from '../rendering/widget';

/** A picker that is left on its first colour closes without a change event. */
const REST_MS = 500;

export const colorInput: Renderer<'colorInput'> = (model) => {
  const input = h('input', { type: 'color' });
  const [text, figure] = [h('span'), h('span.figure')];
  const fault = createFault(input);
  let drag: Drag | undefined;
  let rest: number | undefined;

  function settle(): void {
    clearTimeout(rest);
    drag?.end();
    drag = undefined;
  }
  input.oninput = () => {
    (drag ??= startDrag(model)).move(input.value);
    setText(figure, input.value);
    clearTimeout(rest);
    rest = setTimeout(settle, REST_MS);
  };
  input.onchange = settle;

  return {
    el: h('div', {}, h('label.tile', {}, text, figure, input), fault.el),
    update() {
      const { node } = model;
      setText(text, node.note);
      setAttribute(input, 'aria-label', spokenName(node));
      input.disabled = !node.enabled;
      if (!drag) setText(figure, (input.value = node.value));
      fault.show(node.error);
    },
    destroy: settle,
  };
};
