// Gives each packet from a client to the part of its session that it is for.
import type { Dialect } from '../dialect/dialect';
import type { ClientPacket, ValuePacket } from '../protocol/client-packets';
import { printable, TauError } from '../protocol/errors';
import type { ValueUpdate } from '../scene/input';
import type { Instance } from '../scene/instance';
import type { Events } from './events';
import type { Files } from './files';
import type { Questions } from './questions';
import { receiveAnswer } from './reads';
import type { Requests } from './requests';
import type { Sensors } from './sensors';

/** What a session makes on first use, since a server may hold thousands that are idle. */
export interface Services {
  files: Files;
  questions: Questions;
  requests: Requests;
  sensors: Sensors;
}

export interface Recipient {
  readonly dialect: Dialect;
  readonly events: Events;
  /** Those that have been made. An answer is no reason to make one. */
  readonly services: Readonly<Partial<Services>> | undefined;
  readonly files: Files;
  readonly isRaw: boolean;
  clicked(name: string): void;
  edited(update: ValueUpdate): void;
  answered(question: string, yes: boolean): void;
  report(error: TauError, blame: 'program'): void;
}

const isUnchecked = ({ isRaw, dialect }: Recipient, id: string): boolean =>
  isRaw && !dialect.knows(id);

export function route(session: Recipient, packet: ClientPacket): void {
  const { dialect, services } = session;
  const { scene } = dialect;
  switch (packet.type) {
    case 'ButtonClick':
      return isUnchecked(session, packet.id)
        ? session.clicked(packet.id)
        : dialect.click(packet.id);
    case 'Submit':
      return isUnchecked(session, packet.id)
        ? undefined
        : scene.input.submit(packet.id, scene.find(packet.id));
    case 'Hold':
      return scene.input.hold(scene.find(packet.id), packet.phase);
    case 'Message':
      return scene.input.message(packet.id, scene.find(packet.id), packet.content, packet.buffers);
    case 'Dismiss':
      return scene.dismiss(packet.id);
    case 'LayoutSheetSwitched':
      return dialect.switched(packet) || session.isRaw
        ? session.events.emit('page', packet.id)
        : undefined;
    case 'Answer':
      return session.answered(packet.id, packet.yes);
    case 'Upload':
      return session.files.upload(packet, scene.find(packet.id));
    case 'TransferProgress':
    case 'CancelTransfer':
      return services?.files?.receive(packet);
    case 'SensorsDataUpdate':
    case 'SensorError':
      return services?.sensors?.receive(packet);
    case 'LayoutElementPositionInfo':
      return services?.requests?.find(packet.id, 'GetLayoutElemPosition')?.answer.next(packet);
    case 'LayoutElementImgSizeInfo':
      return scene
        .find(packet.id)
        ?.pictureSize.next({ width: packet.width, height: packet.height });
    case 'ServerRequestProcessingError': {
      const error = new TauError('client-error', printable(packet.message));
      services?.requests?.find(packet.id)?.answer.error(error);
      const instance = scene.find(packet.id);
      if (instance?.node.kind === 'custom') tellOfWidget(session, instance, error);
      const id = instance?.name ?? packet.id;
      return session.events.emit('clientError', Object.assign(error, { id }));
    }
    case 'HeartbeatResponse':
      return dialect.beat();
    case 'ClientDeviceInfo':
      return dialect.introduce(packet);
    default:
      if ('value' in packet) routeValue(session, packet);
  }
}

function routeValue(session: Recipient, packet: ValuePacket): void {
  const { id, value } = packet;
  const automatic = packet.type.endsWith('InfoAutoUpdate');
  if (isUnchecked(session, id)) return session.edited({ id, value, automatic } as ValueUpdate);
  const asked = automatic ? undefined : session.services?.requests?.findForValue(id);
  if (asked) receiveAnswer(session.dialect, asked, packet);
  else session.dialect.edit(id, value, automatic);
}

const failedWidgets = new WeakSet<Instance>();

/** A widget is the program's own code, so its first fault is the program's if nobody listens for it. */
function tellOfWidget(session: Recipient, widget: Instance, { code, message }: TauError): void {
  if (session.events.isObserved('clientError') || failedWidgets.has(widget)) return;
  failedWidgets.add(widget);
  session.report(new TauError(code, `In ${widget.description}: ${message}`), 'program');
}
