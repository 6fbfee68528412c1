// Turns a scene's changes into packets, and packets into its input. Each kind of client has its own.
import type { Picture } from '../picture';
import type { ClientPacketOf, DeviceInfo } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import { quote, type TauError } from '../protocol/errors';
import { say, translate } from '../protocol/language';
import type { LayoutNode } from '../protocol/nodes';
import type { Image, ServerPacketOf } from '../protocol/server-packets';
import { withChange } from '../protocol/options';
import { isInput } from '../protocol/tree';
import type { Value } from '../protocol/values';
import { Form } from '../scene/forms';
import { Instance, type Size } from '../scene/instance';
import { MessageSlot } from '../scene/message-slot';
import { Scene } from '../scene/scene';
import { Slot } from '../scene/slot';
import type { Change } from '../scene/stage';
import type { AlarmBar } from './alarm-bar';
import type { Unicast } from '../streams/unicast';
import type { Device } from './device';
import type { Mergeable, Outlet } from './outlet';
import { type Converted, type PictureClient, Pictures } from './pictures';
import type { FoundSensor } from './readings';

export type Question = ServerPacketOf<'Confirm' | 'Notify'>;

export type Answer = Omit<ClientPacketOf<'Answer'>, 'type'>;

/** A client that never reports its switches must not make the list grow. */
const MAX_ECHOES = 16;

/** An empty number field sends empty text. TAU sends text for any optional number. */
export function fromWire(node: LayoutNode, value: Value): Value {
  if (node.kind !== 'numberInput' || typeof value !== 'string') return value;
  return value.trim() === '' ? null : node.optional ? Number(value) : value;
}

export abstract class Dialect implements Mergeable, PictureClient {
  readonly scene: Scene;
  abstract readonly device: Device;
  /** The size of its screen, once that has changed. */
  declare size?: Size;
  /** The program has sent a layout of its own making, so the scene has none. */
  isRaw = false;
  /** Answers that come in another form than an `Answer` packet. */
  declare readonly answer$?: Unicast<Answer>;
  /** Inputs that the client is to be asked about, since the two ends may disagree. */
  declare readonly doubt$?: Unicast<Instance>;
  /** Whether the client has said that it can save files. */
  readonly downloads: boolean = false;
  /** Made with the first picture. */
  protected pictures: Pictures | undefined;
  /** How much of the scene's queue is written. Packets are made only when the client is ready for them. */
  private written = 0;
  /** Pages that the server has asked for, which the client will report as switched. */
  private echoes: string[] | undefined;
  /** The user has switched the page while a switch of the server's was on its way. */
  private hasCrossed = false;

  constructor(
    context: Context,
    protected readonly outlet: Outlet,
    language?: string,
  ) {
    this.scene = new Scene(context, language);
    this.scene.change$.listen(this);
  }

  /** The client has described itself again. Its version stays, since all so far was made for it. */
  abstract introduce(info: DeviceInfo): void;
  /** The link is back. If the client was reloaded, it has forgotten everything. */
  abstract resume(wasReloaded: boolean): void;
  abstract ask(question: Question): void;
  /** Takes back a question that has had no answer. */
  abstract withdraw(id: string): void;
  abstract openAlarmBar(): AlarmBar;
  abstract findSensor(name: string): FoundSensor | 'missing' | 'needs-https';
  abstract convert(picture: Picture, signal: () => AbortSignal): Converted | Promise<Image>;
  protected abstract shown(): void;
  protected abstract writeProp(instance: Instance, slot: Slot): void;
  /** Messages do not merge, so they are not left to wait with the other changes. */
  protected abstract deliver(slot: MessageSlot): void;
  protected abstract writeLayoutProp(slot: Slot): void;
  protected abstract writeChildren(instance: Instance): void;

  /** TAU version 5 brought references, by which a client knows what it may drop. */
  get hasReferences(): boolean {
    return this.device.version >= 5;
  }

  get pictureBytes(): number {
    return this.pictures?.bytes ?? 0;
  }

  get picturesConverted(): Promise<unknown> | undefined {
    return this.pictures?.converted;
  }

  // From the scene to the client.

  get hasChanges(): boolean {
    return this.scene.queue.length > 0 || this.pictures?.hasRetired === true;
  }

  /** Takes each change of the scene. */
  next(change: Change<Instance>): void {
    if (change instanceof MessageSlot) this.deliver(change);
    else if (change instanceof Slot || change instanceof Instance) {
      if (this.scene.queue.push(change) === 1) this.outlet.merge(this);
    } else if (change === 'shown') this.shown();
    else this.removed(change.removed);
  }

  protected removed(what: Pick<Instance, 'slots'>): void {
    if (what instanceof Instance && what.content instanceof Form && this.device.can.toast)
      what.content.unseen$.subscribe((reason) => this.tellNotSaved(reason));
    if (!this.pictures) return;
    for (const slot of what.slots) this.pictures.retire(slot);
    this.outlet.merge(this);
  }

  write(): void {
    const { scene } = this;
    const { queue } = scene;
    // What is changed meanwhile waits for the next batch, or a subscriber could make this endless.
    const { length } = queue;
    while (scene.queue === queue && this.written < length) this.writeOne(queue[this.written++]!);
    if (scene.queue !== queue) return;
    scene.queue = queue.slice(length);
    this.written = 0;
    if (scene.queue.length === 0) this.pictures?.release();
  }

  // From the client to the scene.

  /** Whether an id is of this dialect's or its scene's making. */
  knows(id: string): boolean {
    return this.scene.find(id) !== undefined;
  }

  click(id: string): void {
    this.scene.input.click(id, this.scene.find(id));
  }

  /** Gives the value that was taken, or the reason that none was. */
  edit(id: string, value: Value, automatic: boolean, was?: Value): Value | TauError {
    const { scene } = this;
    const input = scene.find(id);
    if (!input || !isInput(input.node))
      return scene.input.refuse(`A value for ${quote(id)}`, 'the layout has no such input');
    const { node } = input;
    const shown = fromWire(node, value);
    const isList = node.kind === 'select' && node.multiple;
    return scene.input.edit(input, isList ? withChange(node, value, was) : shown, automatic, shown);
  }

  /** False if the layout has no such page. */
  switched({ id, key, edit }: ClientPacketOf<'LayoutSheetSwitched'>): boolean {
    const { layout } = this.scene;
    if (!layout?.hasPage(id)) return false;
    // Only a switch by the user is numbered, but a TAU client numbers none.
    const echo = edit === undefined ? (this.echoes?.indexOf(id) ?? -1) : -1;
    if (edit !== undefined && this.echoes?.length) this.hasCrossed = true;
    this.echoes = echo < 0 ? undefined : this.echoes?.slice(echo + 1);
    if (echo < 0) layout.arrive(id, key);
    // A layout that was sent meanwhile may have taken the client back to the user's page.
    if (this.hasCrossed && edit === undefined) {
      this.hasCrossed = false;
      layout.page.resend();
    }
    return true;
  }

  /** The client has answered a heartbeat. */
  beat(): void {}

  /** Whether the client has this input, so that it can be asked what it holds. */
  has(input: Instance): boolean {
    return isInput(input.node);
  }

  // For the dialects.

  protected switchPage(id: string, key?: string): void {
    this.echoes = [...(this.echoes ?? []), id].slice(-MAX_ECHOES);
    this.outlet.append({ type: 'SwitchLayoutSheet', id, ...(key !== undefined && { key }) });
  }

  /** Counts a prop as sent, and sends the picture that it needs. False if the client has it already. */
  protected take(slot: Slot, isForLayout: boolean): boolean {
    const isNews = slot.take();
    return isNews && slot.rule.mode === 'picture'
      ? this.withPictures().update(slot, isForLayout)
      : isNews;
  }

  protected withPictures(): Pictures {
    return (this.pictures ??= new Pictures(this.outlet, this));
  }

  /** An instance's node, with the ids of its pictures. It is the scene's own if there is none. */
  protected nodeOf(instance: Instance): LayoutNode {
    let { node } = instance;
    for (const slot of this.pictures ? instance.slots : [])
      if (slot.rule.mode === 'picture') node = { ...node, [slot.name]: this.pictures?.idOf(slot) };
    return node;
  }

  private tellNotSaved(reason: string): void {
    const { speech } = this.scene;
    const note = say('formFailed', { reason: translate(reason, speech) }, speech);
    this.outlet.post({ type: 'Toast', note, tone: 'danger', durationMs: 10_000 });
  }

  private writeOne(change: Slot | Instance): void {
    if (change instanceof Instance) return change.isLive ? this.writeChildren(change) : undefined;
    const { owner } = change;
    if (!owner.isLive) return;
    if (owner instanceof Instance) this.writeProp(owner, change);
    else if (change.take()) this.writeLayoutProp(change);
  }
}
