import { edit } from '../../client/edits';
import { shareOf } from '../../protocol/values';
import { withUnit } from '../../protocol/figures';
import { h, setAttribute, setVariable } from '../dom';
import { type Drag, onPress, startDrag } from '../gestures';
import { createCaption, type Renderer, spokenName } from '../widget';

export const slider: Renderer<'slider'> = (model) => {
  const input = h('input', { type: 'range' });
  const caption = createCaption();
  let drag: Drag | undefined;

  function showFigure(value: number): void {
    const { note, min, max, unit } = model.node;
    const figure = withUnit(String(Number(value.toPrecision(10))), unit);
    caption.show(note, figure);
    setAttribute(input, 'aria-valuetext', figure);
    setVariable(input, 'filled', shareOf(value, min, max));
  }

  function update(): void {
    const { node } = model;
    if (!node.enabled) cutShort();
    for (const name of ['min', 'max', 'step'] as const) setAttribute(input, name, node[name]);
    setAttribute(input, 'aria-label', spokenName(node));
    input.disabled = !node.enabled;
    // The finger has the last word until it is lifted.
    if (!drag) input.valueAsNumber = node.value;
    showFigure(drag ? input.valueAsNumber : node.value);
  }

  const cutShort = onPress(input, () => {
    drag = startDrag(model);
    return {
      end() {
        drag?.end();
        drag = undefined;
        update();
      },
    };
  });
  input.oninput = () => {
    if (drag) drag.move(input.valueAsNumber);
    else edit(model.screen, model.node, input.valueAsNumber);
    showFigure(input.valueAsNumber);
  };
  return { el: h('div', {}, caption.el, input), update, destroy: cutShort };
};
