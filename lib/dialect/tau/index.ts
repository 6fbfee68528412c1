// A TAU client shows one layout at a time: a question, or else the topmost dialog, or else the pages.
import { gap } from '../../layout/parts';
import { CANNOT_SHOW } from '../../layout/widgets/image';
import type { Picture } from '../../picture';
import type { ClientPacketOf, DeviceInfo } from '../../protocol/client-packets';
import type { Context } from '../../protocol/context';
import { TauError } from '../../protocol/errors';
import type { LayoutNode, LayoutTree } from '../../protocol/nodes';
import type { Image, ServerPacketOf } from '../../protocol/server-packets';
import { TAU_VERSION } from '../../protocol/tau/write-layout';
import { isSameList, type Value } from '../../protocol/values';
import { Instance } from '../../scene/instance';
import { stepOf } from '../../scene/moves';
import type { MessageSlot } from '../../scene/message-slot';
import { type Slot, UNKNOWN } from '../../scene/slot';
import { Unicast } from '../../streams/unicast';
import { AlarmBar } from '../alarm-bar';
import { type Device, toDevice } from '../device';
import { type Answer, Dialect, type Question } from '../dialect';
import type { Outlet } from '../outlet';
import type { Converted } from '../pictures';
import type { FoundSensor } from '../readings';
import { alarmRowPackets, isAcknowledgeButton, withAlarmRows } from './alarm-row';
import { Crossings } from './crossings';
import { type Action, type FaceMaker, Faces } from './faces';
import { fit, layoutPages, questionPage } from './pages';
import { findAndroidSensor } from './sensors';

export class TauDialect extends Dialect implements FaceMaker {
  device: Device;
  override readonly answer$ = new Unicast<Answer>();
  override readonly doubt$ = new Unicast<Instance>();
  private faces: Faces | undefined;
  private questions: readonly ServerPacketOf<'Confirm'>[] | undefined;
  /** The dialog that was last sent. */
  private dialog: Instance | undefined;
  /** Made when the first value or the second layout is sent, since nothing can cross before that. */
  private crossings: Crossings | undefined;
  private hasPainted = false;
  declare private alarmBar?: AlarmBar;
  /** How many pages of the last layout have a row for alarms. */
  declare private alarmRows?: number;

  constructor(context: Context, outlet: Outlet, info: DeviceInfo) {
    super(context, outlet);
    this.device = toDevice('tau', info, false);
  }

  get version(): number {
    return this.device.version;
  }

  introduce(info: DeviceInfo): void {
    this.device = toDevice('tau', { ...info, version: this.version }, false);
  }

  protected shown(): void {
    if (!this.isCovered) this.paint();
  }

  /** It cannot come back. */
  resume(): void {}

  ask(question: Question): void {
    if (question.type !== 'Confirm') return this.answer$.next({ id: question.id, yes: false });
    this.questions = [...(this.questions ?? []), question];
    if (this.questions.length === 1) this.paint();
  }

  withdraw(id: string): void {
    const isShowing = this.questions?.[0]?.id === id;
    const rest = this.questions?.filter((question) => question.id !== id);
    this.questions = rest?.length ? rest : undefined;
    if (isShowing) this.paint();
  }

  openAlarmBar(): AlarmBar {
    return (this.alarmBar = new AlarmBar(this.outlet, (alarms) => {
      if (this.hasPainted && !this.alarmRows && !this.isRaw) return this.paint();
      const packets = alarmRowPackets(this.isRaw ? 0 : (this.alarmRows ?? 0), alarms);
      for (const packet of packets) this.outlet.append(packet);
    }));
  }

  findSensor(name: string): FoundSensor | 'missing' {
    return (this.version >= 3 && findAndroidSensor(this.device.sensors, name)) || 'missing';
  }

  convert(picture: Picture, signal: () => AbortSignal): Converted | Promise<Image> {
    if (this.version < (picture.isVector ? 6 : 2)) return { instead: undefined };
    return picture.forTau(this.device, signal()) ?? { instead: CANNOT_SHOW };
  }

  override nodeOf(instance: Instance): LayoutNode {
    const node = super.nodeOf(instance);
    return node.kind === 'button' && node.image === CANNOT_SHOW
      ? { ...node, image: undefined }
      : node;
  }

  hasId(id: string): boolean {
    return this.scene.layout?.hasId(id) ?? false;
  }

  protected override removed(what: Pick<Instance, 'slots'>): void {
    if (what instanceof Instance) this.crossings?.forget(what);
    super.removed(what);
  }

  override knows(id: string): boolean {
    return super.knows(id) || this.actionOf(id) !== undefined || this.answerBy(id) !== undefined;
  }

  override click(id: string): void {
    const { scene } = this;
    if (this.alarmBar && isAcknowledgeButton(id)) return this.alarmBar.acknowledgeFirst();
    const yes = this.answerBy(id);
    if (yes !== undefined) return this.answer(yes);
    const action = this.actionOf(id);
    if (!action) scene.input.click(id, scene.find(id), true);
    else if (action.does === 'click') scene.input.click(id, action.to);
    else if (action.does === 'submit') scene.input.submit(id, action.to);
    else if (action.does === 'dismiss') scene.dismiss(action.to.node.id);
    else if (action.does === 'move') scene.input.move(id, stepOf(action.to, action.by));
    else if (action.does === 'set') scene.input.edit(action.to, action.value(), true, UNKNOWN);
  }

  override edit(id: string, value: Value, automatic: boolean): Value | TauError {
    const action = this.actionOf(id);
    const input = action?.does === 'type' ? action.to : this.scene.find(id);
    const field = input && this.faces?.field(input, id);
    if (field) field.value = value;
    if (action?.does === 'type') {
      const isWhole = typeof value === 'number' && Number.isInteger(value);
      return this.scene.input.edit(
        action.to,
        isWhole ? action.value(value) : undefined,
        true,
        UNKNOWN,
      );
    }
    const taken = super.edit(id, value, automatic);
    if (input && automatic && !(taken instanceof TauError)) this.crossings?.edited(input);
    return taken;
  }

  override switched(packet: ClientPacketOf<'LayoutSheetSwitched'>): boolean {
    const before = this.scene.layout?.current;
    const isKnown = super.switched(packet);
    if (this.scene.layout?.current !== before && !this.isCovered) this.moveBars();
    return isKnown;
  }

  override beat(): void {
    for (const input of this.crossings?.beat() ?? []) this.doubt$.next(input);
  }

  override has(input: Instance): boolean {
    return this.faces?.field(input) !== undefined;
  }

  /** An icon has no place in TAU, so it is never sent. */
  protected override take(slot: Slot, isForLayout: boolean): boolean {
    return slot.name !== 'icon' && super.take(slot, isForLayout);
  }

  protected writeProp(instance: Instance, slot: Slot): void {
    const { faces } = this;
    const { name, isInDoubt } = slot;
    if (!this.take(slot, false) || !faces) return;
    // A page's props show on its tab, and in what stands in for its heading.
    const isFrame = instance.node.kind === 'page' && !this.isCovered;
    const packets = isFrame ? undefined : faces.update(instance, name, isInDoubt);
    if (name === 'value') (this.crossings ??= new Crossings()).sentValue(instance);
    // Before version 5 only a layout can say which picture an element shows.
    if (!packets || (name === 'image' && packets.length > 0 && !this.hasReferences)) this.paint();
    else for (const packet of packets) this.outlet.append(packet);
  }

  /** It has no widget to hear them. */
  protected deliver(slot: MessageSlot): void {
    slot.drain(() => undefined);
  }

  protected writeLayoutProp({ name, value }: Slot): void {
    if (name !== 'start' || this.isCovered) return;
    this.switchPage(String(value));
    this.moveBars();
  }

  protected writeChildren(instance: Instance): void {
    const before = instance.takeChildren();
    const isNews =
      instance === this.scene.dialogs
        ? !this.questions && instance.children.at(-1) !== this.dialog
        : this.faces?.has(instance) && !isSameList(before, instance.children);
    if (isNews) this.paint();
  }

  /** An id may be in a layout only once, so the header and footer are on the present page alone. */
  private moveBars(): void {
    const { layout } = this.scene;
    if (layout?.header ?? layout?.footer) this.paint();
  }

  private get isCovered(): boolean {
    return this.questions !== undefined || this.dialog !== undefined;
  }

  /** What has left does nothing, although the client may show it still. */
  private actionOf(id: string): Action | undefined {
    const action = this.faces?.actionOf(id);
    return action && 'to' in action && action.to.isEnded ? undefined : action;
  }

  private answerBy(clicked: string): boolean | undefined {
    const id = this.questions?.[0]?.id;
    if (id === undefined || (clicked !== `${id}/yes` && clicked !== `${id}/no`)) return undefined;
    return clicked.endsWith('/yes');
  }

  private answer(yes: boolean): void {
    const [first, ...rest] = this.questions ?? [];
    this.questions = rest.length > 0 ? rest : undefined;
    if (first) this.answer$.next({ id: first.id, yes });
    this.paint();
  }

  /** Sends all that is to show, with every value as it is now. */
  private paint(): void {
    const layout = { ...this.describe(), version: Math.min(this.version, TAU_VERSION) };
    if (this.alarmBar) {
      layout.pages = withAlarmRows(layout, this.alarmBar.sent, this.device.height);
      this.alarmRows = layout.pages.length;
    }
    if (this.hasPainted) (this.crossings ??= new Crossings()).sentLayout();
    this.hasPainted = true;
    this.outlet.appendLayout({
      type: 'LayoutUpdate',
      layout: { ...layout, images: this.pictures?.inUse },
    });
  }

  private describe(): LayoutTree {
    const { layout, dialogs } = this.scene;
    const [question] = this.questions ?? [];
    this.faces = undefined;
    if (question) return { pages: [questionPage(question)] };
    const faces = (this.faces = new Faces(this));
    const dialog = (this.dialog = dialogs?.children.at(-1));
    for (const root of dialog ? [dialog] : (layout?.roots ?? [])) this.takeAll(root);
    if (dialog) return { pages: [{ id: '#dialog', ...fit(faces, dialog, this.device) }] };
    if (!layout) return { pages: [{ id: '#question', root: gap() }] };
    for (const slot of layout.slots) slot.take();
    return { ...layout.node, pages: layoutPages(faces, layout, this.device) };
  }

  private takeAll(instance: Instance): void {
    for (const slot of instance.slots) this.take(slot, true);
    instance.takeChildren();
    for (const child of instance.children) this.takeAll(child);
  }
}
