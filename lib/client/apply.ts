// What each of the server's packets does to a screen.
import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacket, ServerPacketOf, SetValuePacket } from '../protocol/server-packets';
import { append, type Tail, isInput, propsOf } from '../protocol/tree';
import { report, yieldsTo } from './edits';
import { hasPage, picturesOf, type Screen, switchPage } from './screen';
import { replaceLayout, setChildren } from './structure';

export type TransferPacket = ServerPacketOf<
  'UploadTicket' | 'Download' | 'TransferProgress' | 'TransferEnded'
>;

/** The packets that are about the device, and not the layout. */
export type DevicePacket =
  | TransferPacket
  | ServerPacketOf<
      | 'SubscribeToSensor'
      | 'UnsubscribeFromSensor'
      | 'Toast'
      | 'Confirm'
      | 'WithdrawConfirm'
      | 'Notify'
      | 'Alarms'
      | 'Vibrate'
      | 'KeepAwake'
    >;

function complain(screen: Screen, id: string, message: string): void {
  if (!screen.awaitsLayout) screen.send({ type: 'ServerRequestProcessingError', id, message });
}

/** The nodes that a packet is for. If there is none, the server is told. */
function targets(
  screen: Screen,
  { type, id }: { type: string; id: string },
  fits: (node: LayoutNode) => boolean = () => true,
): LayoutNode[] {
  const nodes = screen.nodes.get(id);
  const fitting = nodes?.filter(fits) ?? [];
  if (!nodes) complain(screen, id, `${type}: the layout has no element with this id`);
  else if (fitting.length === 0)
    complain(screen, id, `${type} does not apply to a ${nodes[0]?.kind}`);
  return fitting;
}

function setProp(screen: Screen, nodes: LayoutNode[], name: string, value: unknown): void {
  for (const node of nodes) {
    propsOf(node)[name] = value;
    screen.display.change(node, name);
  }
}

function setValue(screen: Screen, packet: SetValuePacket): void {
  // A select may hold a string at one time and a number at another, and an empty number is a string.
  const fits = (node: LayoutNode): boolean =>
    isInput(node) &&
    (node.kind === 'select' ||
      (node.kind === 'numberInput' && (packet.value === '' || typeof packet.value === 'number')) ||
      packet.type === 'SetJsonValue' ||
      typeof node.value === typeof packet.value);
  const nodes = targets(screen, packet, fits);
  if (yieldsTo(screen, packet)) setProp(screen, nodes, 'value', packet.value);
}

function getValue(screen: Screen, packet: ServerPacketOf<'GetValue'>): void {
  const [node] = targets(screen, packet, isInput);
  const fault = screen.drafts.get(packet.id)?.fault;
  if (fault) complain(screen, packet.id, `What is typed in the field is no value: ${fault}`);
  else if (node && isInput(node)) report(screen, node, false);
}

const takesPicture = ({ kind }: LayoutNode): boolean => kind === 'image' || kind === 'button';

/** Gives back a packet that is for the device to handle. */
export function apply(screen: Screen, packet: ServerPacket): DevicePacket | void {
  const { display, images, send } = screen;
  switch (packet.type) {
    case 'LayoutUpdate': {
      const id = packet.layout.id ?? '';
      if (packet.layout.pages.length === 0) return complain(screen, id, 'The layout has no page');
      replaceLayout(screen, packet.layout, packet.edit);
      return send({ type: 'LayoutRefreshed', id });
    }
    case 'SetNote':
      return setProp(screen, targets(screen, packet), 'note', packet.note);
    case 'SetEnabled':
      return setProp(screen, targets(screen, packet), 'enabled', packet.enabled);
    case 'SetBoolValue':
    case 'SetIntValue':
    case 'SetFloatPointValue':
    case 'SetTextValue':
    case 'SetPointValue':
    case 'SetJsonValue':
      return setValue(screen, packet);
    case 'GetValue':
      return getValue(screen, packet);
    case 'SetProperty':
      if (packet.id !== '')
        return setProp(screen, targets(screen, packet), packet.name, packet.value ?? undefined);
      if (screen.layout) propsOf(screen.layout)[packet.name] = packet.value ?? undefined;
      return display.change(undefined, packet.name);
    case 'Append':
      return targets(screen, packet, (node) => 'items' in node).forEach((node) => {
        append(node as Tail, packet.items, packet.drop);
        display.change(node, 'items', packet.items.length, packet.drop);
      });
    case 'Splice':
      return targets(screen, packet).forEach((node) => {
        if (node.kind !== 'series') return;
        node.items = node.items.map(([x, value]) => [x + (packet.move ?? 0), value]);
        for (const { at, drop, items } of packet.splices) node.items.splice(at, drop, ...items);
        display.change(node, 'items');
      });
    case 'SetChildren':
      for (const node of packet.id === '' ? [undefined] : targets(screen, packet)) {
        if (node?.kind === 'list' && (node.window ?? packet.window)) node.window = packet.window;
        setChildren(screen, node, packet.children);
      }
      return;
    case 'SwitchLayoutSheet':
      return hasPage(screen, packet.id)
        ? switchPage(screen, packet.id, 'server', packet.key)
        : complain(screen, packet.id, 'The layout has no page with this id');
    case 'PutImage':
      images.put(packet.id, packet.image);
      for (const node of screen.pictured)
        if (picturesOf(node).includes(packet.id)) display.change(node, 'image');
      return send({ type: 'ImageUpdated', id: packet.id });
    case 'SetImageRefForElem':
      if (!images.byId.has(packet.image))
        complain(screen, packet.image, 'No picture with this id has been sent');
      return setProp(screen, targets(screen, packet, takesPicture), 'image', packet.image);
    case 'ClearImageRefForElem':
      return setProp(screen, targets(screen, packet, takesPicture), 'image', undefined);
    case 'AddLayoutImageRef':
      return void images.pinned.add(packet.id);
    case 'ClearLayoutImageRef':
      return images.release(packet.id);
    case 'GetLayoutElemPosition': {
      const [node] = targets(screen, packet);
      return (
        node && send({ type: 'LayoutElementPositionInfo', id: node.id, ...display.position(node) })
      );
    }
    case 'Message':
      return targets(screen, packet).forEach((node) => display.message?.(node, packet));
    case 'ActsSeen':
    case 'ActFailed':
      return; // they come only to a client that follows its acts
    case 'Heartbeat':
      return send({ type: 'HeartbeatResponse' });
    default:
      return packet;
  }
}
