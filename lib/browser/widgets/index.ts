import type { Kind, NodeOf } from '../../protocol/nodes';
import type { Model, Widget } from '../widget';
import { box, card, grid, split } from './containers';
import { inputs } from './inputs';
import { outputs } from './outputs';

export const renderers: { readonly [K in Kind]?: (model: Model<NodeOf<K>>) => Widget } = {
  ...inputs,
  ...outputs,
  card,
  column: box,
  frame: card,
  grid,
  row: box,
  space: box,
  split,
  stack: box,
};
