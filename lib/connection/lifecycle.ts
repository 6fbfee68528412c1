// What happens to a connection from its first packet to its end.
import type { Layout } from '../layout/layout';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import { guard, printable, TauError, wrapError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';
import { type Device, toDevice } from './device';
import { answersQuestion, askAgain, endQuestions, receiveAnswer } from './dialogs';
import { receiveHold, release } from './holds';
import { receiveClick, receiveHeartbeat, receivePage, receiveValue, resendInputs } from './input';
import { pastLimit } from './limits';
import type { CloseReason, Link, LinkListener } from './link';
import { Outbound, type OutboundOwner } from './outbound';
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
      return receivePage(peer, packet);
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
  if (peer.isOnline === isOnline || (isOnline && peer.reason)) return;
  peer.isOnline = isOnline;
  peer.events.online?.next(isOnline);
  if (!isOnline) peer.scene?.holdable?.forEach(release);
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
    scene.echoes = previous.echoes;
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

export function failApp(peer: Peer, error: unknown): void {
  peer.host.report(wrapError('app-failed', 'The app failed', error), 'program');
  end(peer, 'error');
}

/** Ends what the app returned. */
export function tearDown(peer: Peer): void {
  const { teardown } = peer;
  peer.teardown = undefined;
  const run = typeof teardown === 'function' ? teardown : () => teardown?.unsubscribe();
  guard(run, (error) => failApp(peer, error));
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
  tearDown(peer);
  peer.events.closed?.next(reason);
  for (const subject of Object.values(peer.events)) subject.complete();
  peer.onEnd?.();
}

/** A class, because thousands of idle connections should not each carry a set of closures. */
class OpenPeer implements Peer, LinkListener, OutboundOwner {
  readonly outbound: Outbound = new Outbound(this);
  readonly events: Peer['events'] = {};
  isOnline = true;
  isRaw = false;
  serial = 0;
  declare readonly pictures: Peer['pictures'];

  constructor(
    readonly host: Host,
    readonly link: Link,
    public device: Device,
  ) {}

  packet(packet: ClientPacket): void {
    route(this, packet);
    this.events.packet?.next(packet);
  }

  fault(error: TauError): void {
    this.host.report(error, 'client');
  }

  offline(): void {
    setOnline(this, false);
  }

  resumed(reloaded: boolean): void {
    resume(this, reloaded);
  }

  lost(reason: CloseReason, message?: string): void {
    end(this, reason, message);
  }

  sending({ type }: ServerPacket): void {
    if (type !== 'LayoutUpdate') return;
    this.isRaw = true;
    dropScene(this);
  }

  backlog(bytes: number): void {
    const { limits } = this.host;
    if (bytes <= limits.backlogBytes + (this.pictures?.bytes ?? 0)) return;
    const error = pastLimit(limits, 'backlogBytes');
    this.fault(error);
    end(this, 'limit', error.message);
  }
}

/** Takes over a link whose client has introduced itself. */
export function open(link: Link, info: DeviceInfo, host: Host): Peer {
  return (link.listener = new OpenPeer(host, link, toDevice(link.kind, info)));
}
