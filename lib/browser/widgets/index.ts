import type { Kind, NodeOf } from '../../protocol/nodes';
import type { Model, Widget } from '../widget';
import { button } from './button';
import { chart, series } from './chart';
import { checkbox } from './checkbox';
import { colorInput } from './color-input';
import { box, card, grid, split } from './containers';
import { field } from './field';
import { image } from './image';
import { label } from './label';
import { log } from './log';
import { pad } from './pad';
import { progress } from './progress';
import { readout } from './readout';
import { select } from './select';
import { slider } from './slider';

export const renderers: { readonly [K in Kind]: (model: Model<NodeOf<K>>) => Widget } = {
  button,
  card,
  chart,
  checkbox,
  colorInput,
  column: box,
  frame: card,
  grid,
  image,
  label,
  log,
  numberInput: field,
  pad,
  progress,
  readout,
  row: box,
  select,
  series,
  slider,
  space: box,
  split,
  stack: box,
  textInput: field,
  toggle: checkbox,
};
