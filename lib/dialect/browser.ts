// A browser takes every node as it is, and every change as a packet of its own.
import { isObservable } from 'rxjs';
import type { Page } from '../layout/types';
import type { Picture } from '../picture';
import type { DeviceInfo } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import type { LayoutNode, NodeOf, PageNode } from '../protocol/nodes';
import type { Image } from '../protocol/server-packets';
import { isInput } from '../protocol/tree';
import { isSameList } from '../protocol/values';
import { LogSlot } from '../scene/log-slot';
import type { Instance } from '../scene/instance';
import { LineSlot } from '../scene/line-slot';
import { MessageSlot } from '../scene/message-slot';
import type { Slot } from '../scene/slot';
import { type AlarmBar, browserAlarmBar } from './alarm-bar';
import { type Device, toDevice } from './device';
import { Dialect, type Question } from './dialect';
import { DraftNames } from './draft-names';
import { linePacket } from './line-packets';
import { Messages } from './messages';
import type { Outlet } from './outlet';
import { propPacket } from './prop-packet';
import { findNamedSensor, type FoundSensor, isStandardSensor } from './readings';
import { toRuns } from './runs';

export class BrowserDialect extends Dialect {
  device: Device;
  override readonly downloads: boolean;
  /** Whether it has asked for logs and series with gaps, colours and items that are taken back. */
  private readonly revises: boolean;
  /** Whether it has said that it can show a number field empty. */
  private readonly showsEmpty: boolean;
  /** Whether it has asked for `Splice`. */
  private readonly splices: boolean;
  private readonly showsAlarms: boolean;
  /** Made with the first widget that is sent messages. */
  private messages: Messages | undefined;
  private readonly keepsDrafts: boolean;
  /** Made with the first input. */
  private draftNames: DraftNames | undefined;

  constructor(context: Context, outlet: Outlet, info: DeviceInfo) {
    const device = toDevice('browser', info, true);
    super(context, outlet, device.language);
    this.device = device;
    this.keepsDrafts = info.features?.includes('acts') ?? false;
    this.downloads = info.features?.includes('download') ?? false;
    if (info.features?.includes('window')) this.scene.windows = 'near';
    this.revises = info.features?.includes('revise') ?? false;
    this.showsEmpty = info.features?.includes('empty') ?? false;
    this.splices = info.features?.includes('splice') ?? false;
    this.showsAlarms = info.features?.includes('alarms') ?? false;
  }

  introduce(info: DeviceInfo): void {
    this.device = toDevice('browser', { ...info, version: this.device.version }, true);
  }

  protected shown(): void {
    const { layout: shown } = this.scene;
    if (!shown) return;
    for (const slot of shown.slots) slot.take();
    const pages = shown.layout.pages.map((page, at) => this.describePage(page, shown.roots[at]!));
    const [header, footer] = [shown.header, shown.footer].map(
      (bar) => bar && this.describe(bar, true),
    );
    const bars = { ...(header && { header }), ...(footer && { footer }) };
    const layout = { ...shown.node, pages, ...bars, images: this.pictures?.inUse };
    this.outlet.appendLayout({ type: 'LayoutUpdate', layout });
    this.messages?.follow();
  }

  resume(wasReloaded: boolean): void {
    if (!wasReloaded) return this.scene.resendInputs();
    this.pictures?.resend();
    this.shown();
    if (this.scene.dialogs) this.writeChildren(this.scene.dialogs, true);
  }

  ask(question: Question): void {
    this.outlet.post(question);
  }

  withdraw(id: string): void {
    this.outlet.post({ type: 'WithdrawConfirm', id });
  }

  openAlarmBar(): AlarmBar {
    return browserAlarmBar(this.outlet, this.showsAlarms);
  }

  findSensor(name: string): FoundSensor | 'missing' | 'needs-https' {
    const { sensors, secure } = this.device;
    return (
      findNamedSensor(sensors, name) ??
      (!secure && isStandardSensor(name) ? 'needs-https' : 'missing')
    );
  }

  convert(picture: Picture): Image {
    return picture.forBrowser();
  }

  override has(input: Instance): boolean {
    return !input.isFallback && super.has(input);
  }

  protected override nodeOf(instance: Instance): LayoutNode {
    const node = super.nodeOf(instance);
    if (node.kind !== 'numberInput' || node.value !== null) return node;
    return { ...node, value: this.showsEmpty ? '' : 0 };
  }

  protected deliver(slot: MessageSlot): void {
    this.messages?.post(slot);
  }

  protected writeProp(instance: Instance, slot: Slot): void {
    if (instance.isFallback) return;
    if (slot.name === 'window') return this.writeChildren(instance);
    if (slot instanceof LogSlot) return this.writeLog(instance, slot);
    if (slot instanceof LineSlot) return this.writeLine(slot);
    const { name, rule } = slot;
    const isPicture = rule.mode === 'picture';
    const turn$ = isPicture ? this.outlet.pictureSent$ : undefined;
    if (turn$) return void turn$.subscribe(() => instance.changed(slot));
    if (!this.take(slot, false)) return;
    const node = isPicture || slot.value === null ? this.nodeOf(instance) : instance.node;
    const value = (isPicture ? this.pictures?.idOf(slot) : slot.value) ?? null;
    this.outlet.append(propPacket(node, name) ?? { type: 'SetProperty', id: node.id, name, value });
  }

  protected writeLayoutProp({ name, value = null }: Slot): void {
    if (name === 'start') this.switchPage(String(value), this.scene.layout?.node.startKey);
    else this.outlet.append({ type: 'SetProperty', id: '', name, value });
  }

  protected writeChildren(instance: Instance, isLost = false): void {
    const before = instance.takeChildren();
    // A window goes in one packet with its rows.
    const places = instance.slots.find(({ name }) => name === 'window');
    if (!places?.take() && !isLost && isSameList(before, instance.children)) return;
    const children = toRuns(isLost ? [] : before, instance.children, (child) =>
      this.describe(child, false),
    );
    const { node } = instance;
    const window = node.kind === 'list' ? node.window : undefined;
    this.outlet.append({ type: 'SetChildren', id: node.id, children, ...(window && { window }) });
    this.messages?.follow();
  }

  private writeLog(instance: Instance, slot: LogSlot): void {
    const { drop, items } = slot.pending;
    if (!slot.take()) return;
    const { outlet } = this;
    const { node } = instance;
    const { id } = node;
    if (drop === 0) outlet.append({ type: 'Append', id, items: this.itemsOf(instance, items) });
    else if (this.revises) outlet.append({ type: 'Append', id, items: [...items], drop });
    else if ('items' in node)
      outlet.append({
        type: 'SetProperty',
        id,
        name: 'items',
        value: this.itemsOf(instance, node.items),
      });
  }

  private writeLine(slot: LineSlot): void {
    const { line, points: before } = slot;
    const wasAhead = line.ahead;
    slot.take();
    const packet = linePacket(line, before, { revises: this.revises, splices: this.splices });
    if (packet) this.outlet.append(packet);
    if (this.splices && line.ahead !== wasAhead)
      this.outlet.append({ type: 'SetProperty', id: line.id, name: 'ahead', value: line.ahead });
  }

  private itemsOf({ element: { widget } }: Instance, items: readonly unknown[]): unknown[] {
    return (this.revises ? undefined : widget.plainItems?.(items)) ?? [...items];
  }

  /** Only a page whose props can change goes as a node, since not every client knows that kind. */
  private describePage({ id, element }: Page, instance: Instance): PageNode {
    const node = this.describe(instance, true) as NodeOf<'page'>;
    if (node.keyed || isObservable(element.props.title)) return { id, root: node };
    const { kind, children, ...props } = node;
    return { ...props, id, root: children![0]! };
  }

  /** A copy of a subtree as it is now, which from then on counts as sent. */
  private describe(instance: Instance, isForLayout: boolean): LayoutNode {
    for (const slot of instance.slots) {
      if (slot instanceof MessageSlot)
        (this.messages ??= new Messages(this.outlet)).expect(slot, instance.node.id);
      else this.take(slot, isForLayout);
    }
    instance.takeChildren();
    const node = { ...this.nodeOf(instance) };
    if ('items' in node) Object.assign(node, { items: this.itemsOf(instance, node.items) });
    if (this.keepsDrafts && isInput(node)) {
      this.draftNames ??= new DraftNames(this.scene.context.program ?? '');
      node.draftName = this.draftNames.of(instance);
    }
    const children = instance.children.filter(({ isFallback }) => !isFallback);
    if (children.length > 0)
      node.children = children.map((child) => this.describe(child, isForLayout));
    return node;
  }
}
