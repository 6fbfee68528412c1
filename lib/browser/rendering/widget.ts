import type { Screen } from '../../client/screen';
import type { Kind, LayoutNode, NodeOf } from '../../protocol/nodes';
import { h, setText } from './dom';

/** What a widget shows. A new layout gives a widget that it can keep a new `node`. */
export interface Model<N extends LayoutNode = LayoutNode> {
  readonly screen: Screen;
  node: N;
  parent: Widget | undefined;
}

export interface Widget {
  /** The box that a container lays out. Padding would upset its share, so that goes inside. */
  readonly el: HTMLElement;
  /** Where its children go. */
  readonly holder?: HTMLElement;
  /** Puts elsewhere the children that do not go in `holder`, and gives back those that do. */
  divert?(children: HTMLElement[]): HTMLElement[];
  /** It only keeps the place of a widget whose code is not there. */
  readonly standsIn?: boolean;
  /** Shows one prop that has changed or, without a name, all of them. For a log or series, `added` counts
   * its new items, which replace the last `dropped`. */
  update(name?: string, added?: number, dropped?: number): void;
  destroy?(): void;
}

export type Renderer<K extends Kind> = (model: Model<NodeOf<K>>) => Widget;

export const hasOwnId = ({ id }: LayoutNode): boolean => id !== '' && !/^#\d+$/.test(id);

/** TAU's inputs have no caption, and then the id is the best name that a screen reader can be given. */
export function spokenName(node: LayoutNode & { note?: string; placeholder?: string }): string {
  const name = hasOwnId(node) ? node.id : node.kind;
  return (
    node.note || node.placeholder || name.replace(/([a-z])([A-Z])|[_-]/g, '$1 $2').toLowerCase()
  );
}

type Content = string | HTMLElement;

function fill(holder: HTMLElement, content?: Content): void {
  if (typeof content !== 'object') setText(holder, content);
  else if (content.parentNode !== holder) holder.replaceChildren(content);
}

/** A line above a control: its caption and, at the other end, what it holds. */
export function createCaption(): {
  el: HTMLElement;
  show: (note?: Content, figure?: Content) => void;
} {
  const [left, right] = [h('span'), h('span.figure')];
  const el = h('span.caption', {}, left, right);
  return {
    el,
    show(note, figure) {
      fill(left, note);
      fill(right, figure);
      el.hidden = !note && !figure;
    },
  };
}
