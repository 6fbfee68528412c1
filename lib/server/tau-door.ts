// How a TAU client comes in: it introduces itself, and is asked for the code.
import type { Duplex } from 'node:stream';
import type { ClientPacket, DeviceInfo } from '../protocol/client-packets';
import { TauLink } from '../transport/tau-link';
import { showCodePage } from './code-page';
import { admit, type House, makeRoom, tryCode } from './house';

export function receiveTau(house: House, stream: Duplex): void {
  const link = new TauLink(stream, house.roster);
  const visit = house.lobby.enter((message) =>
    link.end(message ? 'limit' : 'shutdown', [], message),
  );
  let info: DeviceInfo | undefined;
  let hasPaired: (packet: ClientPacket) => boolean = () => true;

  function letIn(device: DeviceInfo): void {
    visit.leave();
    const refusal = makeRoom(house);
    if (refusal) return link.end('limit', [], refusal);
    link.trust();
    house.welcome(admit(house, link, device));
  }

  link.listener = {
    packet(packet) {
      if (info) return hasPaired(packet) ? letIn(info) : undefined;
      if (packet.type !== 'ClientDeviceInfo') return;
      info = packet;
      if (!house.pairing) return letIn(info);
      visit.introduced();
      hasPaired = showCodePage(link, info.version, (code) =>
        tryCode(house, code, link.remoteAddress),
      );
    },
    fault: (error) => house.host.report(error, 'client'),
    lost(reason, message) {
      visit.leave();
      link.end(reason, [], message);
    },
  };
}
