import { divide, isShown } from '../parts';
import * as is from '../rules';
import type { Bindable, Note } from '../types';
import { widget } from '../widget';
import { builderOf, type ContainerBuilder } from './containers';
import { type Icon, iconRule } from './icon';

/** The props of {@link menu}, besides those of every element. */
export interface MenuProps {
  /** The text on the button that opens it. Default: none. */
  readonly note?: Bindable<Note>;
  /** An SVG picture in place of the three dots. */
  readonly icon?: Bindable<Icon | undefined>;
}

/**
 * Buttons behind a "more" button. It closes when one is clicked.
 *
 * @example
 * ```ts
 * menu(button({ note: 'Rename', onClick: rename }), button({ note: 'Forget', onClick: forget }));
 * ```
 */
export const menu: ContainerBuilder<MenuProps> = builderOf(
  widget('menu', {
    rules: { note: is.text, icon: iconRule },
    standIn: ({ id }, _, children) => ({ ...divide('row', children.filter(isShown)), id }),
  }),
);
