import type { LayoutNode } from '../../protocol/nodes';
import { type GoTo, goToOnTau, goToRule } from '../go-to';
import { divide, isShown } from '../parts';
import * as is from '../rules';
import type { Bindable, Child, CommonProps, Element, EntriesOf, Entry, Note } from '../types';
import { element, widget, type Widget } from '../widget';
import { type Icon, iconRule } from './icon';

/** The props of {@link item}. */
export interface ItemProps<Id extends string = string> extends CommonProps<Id> {
  /** Its name, which is also that of each control in it that has no note. */
  readonly note?: Bindable<Note | undefined>;
  /** A second, fainter line. */
  readonly detail?: Bindable<Note | undefined>;
  /** An SVG picture before the text. The item's `tone` or `color` fills the tile behind it. */
  readonly icon?: Bindable<Icon | undefined>;
  /** Called for a tap outside its controls. */
  readonly onClick?: () => unknown;
  /** A page to which such a tap switches. */
  readonly goTo?: GoTo;
  /** Whether it takes such taps. Default true. */
  readonly enabled?: Bindable<boolean>;
}

/** It is checked, and then left out of the node. */
const IGNORED: is.Rule = {
  ...is.flag,
  read: (input) => (typeof input === 'boolean' ? null : undefined),
};

const tapped = widget('item', {
  rules: {
    note: is.orElse(is.text, ''),
    detail: is.text,
    icon: iconRule,
    onClick: is.handler,
    goTo: goToRule,
    enabled: is.enabled,
  },
  standIn({ id, note: name, detail, enabled, goTo }, _, children) {
    const note = [name, detail].filter(Boolean).join('\n');
    const lead: LayoutNode =
      enabled === undefined
        ? { kind: 'label', id, note }
        : { kind: 'button', id, note, enabled, goTo: goToOnTau(goTo) };
    return divide('row', [{ ...lead, weight: 2 }, ...children.filter(isShown)]);
  },
});

/** Its node has no `enabled`, which tells a client that it takes no taps. */
const plain: Widget = { ...tapped, rules: { ...tapped.rules, enabled: IGNORED } };

/**
 * A row as a phone's settings have it: a name, and controls after it. Items that follow each other
 * share one surface.
 *
 * @example
 * ```ts
 * item({ note: 'Desk lamp', detail: 'Study', goTo: ['lamp', id] }, toggle({ value: isOn$ }));
 * ```
 */
export function item<const C extends readonly Child[], const Id extends string = never>(
  props: ItemProps<Id>,
  ...controls: C
): Element<Entry<NoInfer<Id>, 'note', never> | EntriesOf<C[number]>> {
  const isTapped = is.isRecord(props) && (props.onClick ?? props.goTo ?? undefined) !== undefined;
  return element(isTapped ? tapped : plain, props, controls);
}
