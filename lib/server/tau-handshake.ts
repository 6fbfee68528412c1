// A TAU client's handshake: it introduces itself, and is asked for the code.
import type { Duplex } from 'node:stream';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import { TauLink } from '../transport/tau-link';
import { showCodePage } from './code-page';
import { idFor } from './devices/admission';
import { NO_CODE, OWNER } from './pairing';
import { register, type Registry, makeRoom, tryCode } from './registry';

export function acceptTau(registry: Registry, stream: Duplex): void {
  const link = new TauLink(stream, registry.pool);
  const handshake = registry.unpaired.add((message) =>
    link.end(message ? 'limit' : 'shutdown', [], message),
  );
  let info: DeviceInfo | undefined;
  let hasPaired: (packet: ClientPacket) => boolean = () => true;

  function refuse(message: string): void {
    handshake.done();
    link.end('limit', [], message);
  }

  function connect(device: DeviceInfo): void {
    const refusal = makeRoom(registry);
    if (refusal) return refuse(refusal);
    handshake.done();
    link.trust();
    const { id } = idFor(registry, OWNER, device.deviceId);
    registry.startApp(register(registry, link, device, { role: OWNER, id, name: 'TAU app' }));
  }

  function receive(packet: ClientPacket): void {
    if (info) return hasPaired(packet) ? connect(info) : undefined;
    if (packet.type !== 'ClientDeviceInfo') return;
    info = packet;
    if (!registry.pairing) return connect(info);
    if (!registry.pairing.code) return refuse(NO_CODE);
    handshake.introduced();
    hasPaired = showCodePage(link, info.version, (code) =>
      tryCode(registry, code, link.remoteAddress),
    );
  }

  link.event$.subscribe((event) => {
    if (event.type === 'fault') {
      registry.context.report(event.error, 'client');
    } else if (event.type === 'lost') {
      handshake.done();
      link.end(event.reason, [], event.message);
    } else receive(event);
  });
}
