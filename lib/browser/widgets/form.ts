import { translate } from '../../protocol/language';
import { h, setChildren, setText } from '../rendering/dom';
import './form.css';
import type { Renderer } from '../rendering/widget';

/** Its last child is the row of its buttons, and its error shows just above that. */
export const form: Renderer<'form'> = (model) => {
  const [holder, footer] = [h('div.fields'), h('div.footer')];
  const alert = h('p.alert', { role: 'alert' });
  // Fields submit by themselves, and the page must stay.
  const onsubmit = (event: Event): void => event.preventDefault();
  return {
    el: h('form', { noValidate: true, onsubmit }, holder, alert, footer),
    holder,
    divert(children) {
      setChildren(footer, children.slice(-1));
      return children.slice(0, -1);
    },
    update: () => setText(alert, translate(model.node.error)),
  };
};
