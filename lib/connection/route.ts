// Gives each packet from a client to the part of its session that it is for.
import type { Dialect } from '../dialect/dialect';
import type { ClientPacket, ValuePacket } from '../protocol/client-packets';
import { printable, TauError } from '../protocol/errors';
import type { Instance, Size } from '../scene/instance';
import { receiveAnswer } from './reads';
import type { Services } from './services';

/** After a raw layout, there is nothing to check input against. */
const isUnchecked = (dialect: Dialect, id: string): boolean => dialect.isRaw && !dialect.knows(id);

/** The Observer of a connection's packets. As a closure it would take 0.1 KiB more. */
export class Router {
  constructor(private readonly services: Services) {}

  next(packet: ClientPacket): void {
    route(this.services, packet);
  }
}

function route(services: Services, packet: ClientPacket): void {
  const { dialect, events, made } = services;
  const { scene } = dialect;
  switch (packet.type) {
    case 'ButtonClick':
      return isUnchecked(dialect, packet.id)
        ? scene.input.accepted({ kind: 'click', id: packet.id })
        : dialect.click(packet.id);
    case 'Submit':
      return isUnchecked(dialect, packet.id)
        ? undefined
        : scene.input.submit(packet.id, scene.find(packet.id));
    case 'Move':
      return scene.input.move(packet.id, { row: scene.find(packet.id), beforeId: packet.before });
    case 'Hold':
      if (packet.phase === 'still' && packet.at !== undefined && services.acts.isOldHold(packet.at))
        return;
      return isUnchecked(dialect, packet.id)
        ? undefined
        : scene.input.hold(packet.id, scene.find(packet.id), packet.phase);
    case 'Message':
      return scene.input.message(packet.id, scene.find(packet.id), packet.content, packet.buffers);
    case 'Window':
      return scene.askForRows(packet);
    case 'Dismiss':
      return scene.dismiss(packet.id);
    case 'LayoutSheetSwitched':
      return dialect.switched(packet) || dialect.isRaw ? events.emit('page', packet.id) : undefined;
    case 'Answer':
      return events.emit('answer', packet);
    case 'Upload':
      return services.files.upload(packet, scene.find(packet.id));
    case 'UploadQueue':
      return services.files.queued(scene.find(packet.id), packet.hasFiles);
    case 'TransferProgress':
    case 'DownloadInDoubt':
    case 'CancelTransfer':
      return made?.files?.receive(packet);
    case 'SensorsDataUpdate':
    case 'SensorError':
      return made?.sensors?.receive(packet);
    case 'LayoutElementPositionInfo':
      return made?.requests?.find(packet.id, 'GetLayoutElemPosition')?.answer.next(packet);
    case 'LayoutElementImgSizeInfo':
      return scene
        .find(packet.id)
        ?.pictureSize.next({ width: packet.width, height: packet.height });
    case 'ServerRequestProcessingError': {
      const error = new TauError('client-error', printable(packet.message));
      made?.requests?.find(packet.id)?.answer.error(error);
      const instance = scene.find(packet.id);
      if (instance?.node.kind === 'custom') tellOfWidget(services, instance, error);
      const id = instance?.name ?? packet.id;
      return events.emit('clientError', Object.assign(error, { id }));
    }
    case 'HeartbeatResponse':
      return dialect.beat();
    case 'ClientDeviceInfo':
      dialect.introduce(packet);
      return resize(services, packet);
    case 'Resize':
      return resize(services, packet);
    default:
      if ('value' in packet) routeValue(services, packet);
  }
}

function resize({ dialect, events }: Services, { width, height }: Size): void {
  events.emit('size', (dialect.size = { width, height }));
}

function routeValue({ dialect, made }: Services, packet: ValuePacket): void {
  const { id, value } = packet;
  const automatic = packet.type.endsWith('InfoAutoUpdate');
  if (isUnchecked(dialect, id))
    return dialect.scene.input.accepted({ kind: 'edit', id, value, automatic });
  const asked = automatic ? undefined : made?.requests?.findForValue(id);
  if (asked) receiveAnswer(dialect, asked, packet);
  else dialect.edit(id, value, automatic, 'was' in packet ? packet.was : undefined);
}

const failedWidgets = new WeakSet<Instance>();

/** A widget is the program's own code, so its first fault is the program's if nobody listens for it. */
function tellOfWidget(
  { events, context }: Services,
  widget: Instance,
  { code, message }: TauError,
): void {
  if (events.isObserved('clientError') || failedWidgets.has(widget)) return;
  failedWidgets.add(widget);
  context.report(new TauError(code, `In ${widget.description}: ${message}`), 'program');
}
