import type { NodeOf } from '../../protocol/nodes';
import { byProps, lazy } from '../loading/lazy';

const button = lazy(() => import('./button.js'), 'button');
const checkbox = lazy(() => import('./checkbox.js'), 'checkbox');
const field = lazy(() => import('./field.js'), 'field');
const menu = lazy(() => import('./select.js'), 'select');
const choices = lazy(() => import('./choices.js'), 'choices');
const toggleButton = lazy(() => import('./toggle-button.js'), 'toggleButton');
/** An entry of its own, so that a link never takes over the widget of a button. */
const link = { ...button };

export const inputs = {
  button: byProps<NodeOf<'button'>>(({ href }) => (href === undefined ? button : link)),
  checkbox,
  colorInput: lazy(() => import('./color-input.js'), 'colorInput'),
  dateInput: field,
  numberInput: field,
  pad: lazy(() => import('./pad.js'), 'pad'),
  select: byProps<NodeOf<'select'>>(({ look, multiple }) =>
    look === 'buttons' || multiple ? choices : menu,
  ),
  slider: lazy(() => import('./slider.js'), 'slider'),
  textInput: field,
  timeInput: field,
  toggle: byProps<NodeOf<'toggle'>>(({ look }) => (look === 'button' ? toggleButton : checkbox)),
};
