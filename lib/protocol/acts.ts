// Which packets are a user's acts, and which of those expire. The page imports this, so it stays free of io-ts.
import type { ClientPacket, ValuePacket } from './client-packets';
import type { LayoutNode } from './nodes';
import { CENTRE, same } from './values';

/** A packet that tells of something that a user did. */
export type ActPacket = Extract<ClientPacket, { id: string }>;

/** The compiler asks this of each new packet. */
const IS_ACT: Record<Exclude<ClientPacket, ValuePacket>['type'], 0 | 1> = {
  Acknowledge: 1,
  Answer: 1,
  ButtonClick: 1,
  Dismiss: 1,
  Hold: 1,
  Message: 1,
  Move: 1,
  Submit: 1,
  CancelTransfer: 0,
  ClientDeviceInfo: 0,
  DownloadInDoubt: 0,
  HeartbeatResponse: 0,
  ImageUpdated: 0,
  LayoutElementImgSizeInfo: 0,
  LayoutElementPositionInfo: 0,
  LayoutRefreshed: 0,
  LayoutSheetSwitched: 0,
  Resize: 0,
  SensorError: 0,
  SensorsDataUpdate: 0,
  ServerRequestProcessingError: 0,
  TransferProgress: 0,
  Upload: 0,
  UploadQueue: 0,
  Window: 0,
};

/** Of a hold, only the start is an act. A value is one unless the server asked for it. */
export function isAct(packet: ClientPacket): packet is ActPacket {
  if ('value' in packet) return packet.type.endsWith('AutoUpdate');
  return packet.type === 'Hold' ? packet.phase === 'down' : IS_ACT[packet.type] === 1;
}

/** Late is better than never for a button that says so, and for letting go of a pad. */
export const neverExpires = (packet: ClientPacket, node: LayoutNode | undefined): boolean =>
  node?.kind === 'button'
    ? node.expires === false && packet.type === 'ButtonClick'
    : node?.kind === 'pad' && node.spring && 'value' in packet && same(packet.value, CENTRE);
