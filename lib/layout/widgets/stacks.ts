// The containers whose children keep their natural heights.
import { captioned, framed, isShown, pile, table } from '../parts';
import * as is from '../rules';
import type { Bindable, Note } from '../types';
import { widget } from '../widget';
import { builderOf, type ContainerBuilder } from './containers';
import { type Icon, iconRule } from './icon';

/** The props of {@link grid}, besides those of every element. */
export interface GridProps {
  /** How many children go in a row. Default: as many as fit, which is two on a phone. */
  readonly columns?: Bindable<number>;
}

/** The props of {@link card}, besides those of every element. */
export interface CardProps {
  /** The heading. */
  readonly title?: Bindable<Note>;
  /** An SVG picture before the heading, drawn in its colour. */
  readonly icon?: Bindable<Icon | undefined>;
}

/** Children from top to bottom, each as tall as it needs. It scrolls if they do not fit. */
export const stack: ContainerBuilder = builderOf(
  widget('stack', {
    rules: {},
    standIn: ({ id }, _, children) => ({ ...pile(children.filter(isShown)), id }),
  }),
);

/** Children in rows of equal cells. */
export const grid: ContainerBuilder<GridProps> = builderOf(
  widget('grid', {
    rules: { columns: is.wholeNumber(1, 64) },
    standIn: ({ id, columns = 2 }, _, children) => ({
      ...table(children.filter(isShown), columns),
      id,
    }),
  }),
);

/** A surface that sets its children apart, under an optional title. They stack inside it. */
export const card: ContainerBuilder<CardProps> = builderOf(
  widget('card', {
    rules: { title: is.text, icon: iconRule },
    standIn: ({ id, title }, parts, children) =>
      framed(parts, captioned(parts, title, pile(children.filter(isShown))), id),
  }),
);
