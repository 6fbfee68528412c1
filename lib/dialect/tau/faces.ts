// Each instance has a face, made of the elements of TAU version 6. When a prop changes, the face is
// made again and compared: TAU can set a note, a value, an enabled flag and a picture, and for
// anything else the layout must be sent anew.
import { gap, type Parts } from '../../layout/parts';
import type { LayoutNode } from '../../protocol/nodes';
import type { ServerPacket } from '../../protocol/server-packets';
import { isInput, propsOf, walk } from '../../protocol/tree';
import { same, type Value } from '../../protocol/values';
import type { Instance } from '../../scene/instance';
import { propPacket } from '../prop-packet';

/** What a piece of a stand-in does to the element that it stands for. A tab does nothing here. */
export type Action =
  | { readonly does: 'nothing' }
  | { readonly does: 'click' | 'submit' | 'dismiss'; readonly to: Instance }
  | { readonly does: 'move'; readonly to: Instance; readonly by: -1 | 1 }
  | { readonly does: 'set'; readonly to: Instance; readonly value: () => Value }
  | { readonly does: 'type'; readonly to: Instance; readonly value: (typed: number) => Value };

export interface FaceMaker {
  readonly version: number;
  nodeOf(instance: Instance): LayoutNode;
  /** Whether the program has chosen this id for something. */
  hasId(id: string): boolean;
}

/** The props that TAU's layout has a place for, or that decide how room is shared. */
const SEEN = new Set(
  `note value enabled image notify goTo background pressedBackground maxLength integer signed
   min max above below direction ratio weight visible`.split(/\s+/),
);

/** Brings `shown` up to `wanted` and lists the packets for that. False if packets cannot do it. */
function patch(shown: LayoutNode, wanted: LayoutNode, packets: ServerPacket[]): boolean {
  if (shown === wanted) return true;
  if (shown.kind !== wanted.kind || shown.id !== wanted.id) return false;
  const [before, after] = [propsOf(shown), propsOf(wanted)];
  for (const name in { ...before, ...after }) {
    if (!SEEN.has(name) || same(before[name], after[name])) continue;
    const packet = propPacket(wanted, name);
    if (!packet) return false;
    before[name] = after[name];
    packets.push(packet);
  }
  const [old = [], fresh = []] = [shown.children, wanted.children];
  return (
    old.length === fresh.length &&
    old.every((child, at) => patch(child, fresh[at] ?? child, packets))
  );
}

function findPiece(face: LayoutNode | undefined, id: string): LayoutNode | undefined {
  if (!face || face.id === id) return face;
  return face.children?.map((child) => findPiece(child, id)).find(Boolean);
}

/** The faces of one layout that has been sent. What is hidden has none. */
export class Faces {
  private readonly faces = new Map<Instance, LayoutNode>();
  private actions: Map<string, Action> | undefined;

  constructor(private readonly maker: FaceMaker) {}

  has(instance: Instance): boolean {
    return this.faces.has(instance);
  }

  actionOf(id: string): Action | undefined {
    return this.actions?.get(id);
  }

  /** Makes the faces of a subtree, and gives that of its root. */
  add(instance: Instance): LayoutNode | undefined {
    if (instance.node.visible === false) return undefined;
    for (const child of instance.children) this.add(child);
    const face = this.make(instance);
    this.faces.set(instance, face);
    return face;
  }

  /** Gives the id of a new piece of the element `owner`. */
  register(owner: string, name: string, action?: Action): string {
    let id = `${owner}/${name.replace(/[%;\r\n\0]/g, encodeURIComponent)}`;
    while (this.maker.hasId(id)) id += '/';
    if (action) (this.actions ??= new Map()).set(id, action);
    return id;
  }

  /** The field in an instance's face that has this id. */
  field(instance: Instance, id = instance.node.id): { value: unknown } | undefined {
    const piece = findPiece(this.faces.get(instance), id);
    return piece && isInput(piece) ? piece : undefined;
  }

  /** The packets that show a changed prop, or undefined if only a new layout can. */
  update(instance: Instance, name: string, isInDoubt: boolean): ServerPacket[] | undefined {
    const { parent, children } = instance;
    const face = this.faces.get(instance);
    if (name === 'visible') return face || (parent && this.has(parent)) ? undefined : [];
    if (!face) return [];
    // The commonest change. Making and comparing a face for it costs a click 8% more CPU.
    if (name === 'note' && instance.node.kind === 'label' && face.kind === 'label') {
      face.note = instance.node.note;
      return [{ type: 'SetNote', id: face.id, note: face.note }];
    }
    // The client may lack these, whatever the face says.
    const field = isInDoubt && name === 'value' ? this.field(instance) : undefined;
    if (field) field.value = undefined;
    if (isInDoubt && name === 'enabled' && children.length === 0)
      walk(face, (piece) => 'enabled' in piece && (piece.enabled = undefined));

    const packets: ServerPacket[] = [];
    return patch(face, this.make(instance), packets) ? packets : undefined;
  }

  /** Makes an instance's face from the faces that its children have. */
  private make(instance: Instance): LayoutNode {
    const node = this.maker.nodeOf(instance);
    const { widget } = instance.element;
    const face = widget.standIn?.(node, this.partsFor(instance), this.facesIn(instance)) ?? node;
    return node.weight === undefined ? { ...face } : { ...face, weight: node.weight };
  }

  /** A group's children count as its parent's, and so do the rows of a list in a grid. */
  private facesIn(parent: Instance, container = parent): LayoutNode[] {
    return parent.children.flatMap((child) => {
      const face = this.faces.get(child);
      const { kind } = child.node;
      const isSpread =
        (kind === 'group' && !parent.element.widget.hasPlaces) ||
        (kind === 'list' && container.node.kind === 'grid');
      if (face && isSpread) return this.facesIn(child, container);
      return face ?? { ...gap(), visible: false };
    });
  }

  private partsFor(to: Instance): Parts {
    const { node } = to;
    const enabled = !('enabled' in node) || node.enabled === true;
    const button = (
      name: string,
      note: string,
      action: Action,
    ): LayoutNode & { kind: 'button' } => ({
      kind: 'button',
      id: this.register(node.id, name, action),
      note,
      enabled,
    });
    return {
      version: this.maker.version,
      label: (name, note) => ({ kind: 'label', id: node.id && this.register(node.id, name), note }),
      button: (name, note, value) => button(name, note, { does: 'set', to, value }),
      submit: (name, note) => ({
        ...button(name, note, { does: 'submit', to }),
        reports: [node.id],
      }),
      dismiss: (name, note) => button(name, note, { does: 'dismiss', to }),
      click: (name, note) => button(name, note, { does: 'click', to }),
      move: (name, note, by) => button(name, note, { does: 'move', to, by }),
      number: (name, shown, max, value) => ({
        kind: 'numberInput',
        id: this.register(node.id, name, { does: 'type', to, value }),
        ...{ value: shown, min: 0, max, integer: true, signed: false, enabled, notify: true },
      }),
    };
  }
}
