// What happens to a connection from its first packet to its end.
import type { Layout } from '../layout/layout';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import { printable, TauError } from '../protocol/errors';
import { toDevice } from './device';
import { answersQuestion, askAgain, endQuestions, receiveAnswer } from './dialogs';
import { receiveHold, release } from './holds';
import { receiveClick, receiveHeartbeat, receivePage, receiveValue, resendInputs } from './input';
import { pastLimit } from './limits';
import type { CloseReason, Link } from './link';
import { Outbound } from './outbound';
import { paintLayout } from './paint';
import { type Host, type Peer, reportClientError } from './peer';
import { resendPictures } from './pictures';
import { endRequests, findRequest } from './requests';
import { endScene, keepPage, mount, type Scene } from './scene';
import { endSensors, receiveReading, receiveSensorError, restartSensors } from './sensors';
import { pictureSizeOf } from './view';

function route(peer: Peer, packet: ClientPacket): void {
  const { scene } = peer;
  switch (packet.type) {
    case 'ButtonClick':
      if (!answersQuestion(peer, packet.id)) receiveClick(peer, packet.id);
      return;
    case 'LayoutSheetSwitched':
      return receivePage(peer, packet.id);
    case 'Hold': {
      const cell = scene?.cells.get(packet.id);
      return cell && receiveHold(cell, packet.phase);
    }
    case 'Answer':
      return receiveAnswer(peer, packet.id, packet.yes);
    case 'SensorsDataUpdate':
      return receiveReading(peer, packet);
    case 'SensorError':
      return receiveSensorError(peer, packet);
    case 'LayoutElementPositionInfo':
      return findRequest(peer, packet.id, 'GetLayoutElemPosition')?.resolve(packet);
    case 'LayoutElementImgSizeInfo': {
      const cell = scene?.cells.get(packet.id);
      return cell && pictureSizeOf(cell).next({ width: packet.width, height: packet.height });
    }
    case 'ServerRequestProcessingError': {
      const error = new TauError('client-error', printable(packet.message));
      findRequest(peer, packet.id)?.reject(error);
      return reportClientError(peer, packet.id, error);
    }
    case 'HeartbeatResponse':
      return scene && receiveHeartbeat(scene);
    case 'ClientDeviceInfo':
      // A scene was made for one version of the protocol, so that may not change.
      peer.device = toDevice(peer.link.kind, { ...packet, version: peer.device.version });
      return;
    default:
      if ('value' in packet) receiveValue(peer, packet);
  }
}

function setOnline(peer: Peer, isOnline: boolean): void {
  if (peer.isOnline === isOnline) return;
  peer.isOnline = isOnline;
  if (!isOnline) peer.scene?.cells.forEach(release);
  peer.events.online?.next(isOnline);
}

function resume(peer: Peer, reloaded: boolean): void {
  const { scene } = peer;
  if (reloaded) {
    resendPictures(peer);
    if (scene) paintLayout(scene);
    if (peer.keepsAwake) peer.outbound.post({ type: 'KeepAwake', on: true });
  } else if (scene) {
    resendInputs(scene);
  }
  restartSensors(peer);
  askAgain(peer);
  setOnline(peer, true);
}

function dropScene(peer: Peer): void {
  const { scene } = peer;
  peer.scene = undefined;
  if (scene) endScene(scene);
}

/** Replaces what the client shows. If the layout is past a limit, this throws and the old one stays. */
export function show(peer: Peer, layout: Layout): Scene {
  // The new scene subscribes before the old one lets go, so a shared source is not restarted.
  const scene = mount(peer, layout);
  if (peer.reason) {
    endScene(scene);
    return scene;
  }
  const previous = peer.scene;
  if (previous) {
    previous.phase = 'ended';
    keepPage(scene, previous);
  }
  peer.scene = scene;
  peer.isRaw = false;
  scene.phase = 'live';
  paintLayout(scene);
  if (previous) endScene(previous);
  peer.outbound.count();
  return scene;
}

export function end(peer: Peer, reason: CloseReason, message?: string): void {
  if (peer.reason) return;
  peer.reason = reason;
  const last = peer.outbound.end();
  peer.link.end(reason, reason === 'limit' ? [] : last, message);
  setOnline(peer, false);
  dropScene(peer);
  endRequests(peer);
  endQuestions(peer);
  endSensors(peer);
  peer.pictures = undefined;
  peer.events.closed?.next(reason);
  for (const subject of Object.values(peer.events)) subject.complete();
  peer.onEnd?.();
}

/** Takes over a link whose client has introduced itself. */
export function open(link: Link, info: DeviceInfo, host: Host): Peer {
  const outbound = new Outbound({
    link,
    report: (error) => host.report(error, 'program'),
    sending({ type }) {
      if (type !== 'LayoutUpdate') return;
      peer.isRaw = true;
      dropScene(peer);
    },
    backlog(bytes) {
      if (bytes <= host.limits.backlogBytes + (peer.pictures?.bytes ?? 0)) return;
      const error = pastLimit(host.limits, 'backlogBytes');
      host.report(error, 'client');
      end(peer, 'limit', error.message);
    },
  });
  const device = toDevice(link.kind, info);
  const peer: Peer = { host, link, outbound, device, events: {}, isOnline: true, serial: 0 };
  link.listener = {
    packet(packet) {
      route(peer, packet);
      peer.events.packet?.next(packet);
    },
    fault: (error) => host.report(error, 'client'),
    offline: () => setOnline(peer, false),
    resumed: (reloaded) => resume(peer, reloaded),
    lost: (reason, message) => end(peer, reason, message),
  };
  return peer;
}
