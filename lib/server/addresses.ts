// Which of this machine's addresses a phone is most likely to reach.
import { networkInterfaces } from 'node:os';

type Interfaces = ReturnType<typeof networkInterfaces>;

/** The interfaces of containers, virtual machines and VPNs. */
const VIRTUAL =
  /^(docker|br-|veth|virbr|vmnet|vboxnet|lx[cd]|cni|flannel|cali|podman|bridge\d|u?tun|tap|wg|zt|ppp|ipsec)|tailscale|vpn|vmware|virtualbox|zerotier|wireguard|nordlynx/i;

/** Ranges, from the most likely at home. Containers favour 172.16/12, and overlay networks 100.64/10. */
const RANGES = [/^192\.168\./, /^10\./, /^172\./, /^(?!169\.254\.|100\.)\d+\./, /^\d+\./, /:/];

function interfacesOrNone(): Interfaces {
  try {
    return networkInterfaces();
  } catch {
    return {}; // some sandboxes forbid it
  }
}

/** The addresses at which a server on `host` can be reached, best first. */
export function reachableAt(host: string | undefined, interfaces = interfacesOrNone()): string[] {
  if (host !== undefined && host !== '0.0.0.0' && host !== '::') return [host];
  const found = Object.entries(interfaces)
    .flatMap(([name, list = []]) =>
      list.map((each) => ({ ...each, isVirtual: VIRTUAL.test(name) })),
    )
    .filter(({ internal, address }) => !internal && !address.startsWith('fe80:'));
  const ipv4 = found.filter(({ family }) => family === 'IPv4');
  const rank = ({ address, isVirtual }: (typeof found)[number]): number =>
    RANGES.findIndex((range) => range.test(address)) + (isVirtual ? RANGES.length : 0);
  const usable = ipv4.length > 0 || host === '0.0.0.0' ? ipv4 : found;
  const addresses = usable.sort((a, b) => rank(a) - rank(b)).map(({ address }) => address);
  return addresses.length > 0 ? addresses : ['localhost'];
}

/** The same, without those of containers and VPNs, which come and go. */
export function lanAddresses(host: string | undefined): string[] {
  const real = Object.entries(interfacesOrNone()).filter(([name]) => !VIRTUAL.test(name));
  return reachableAt(host, Object.fromEntries(real));
}

export const withPort = (address: string, port: number): string =>
  `${address.includes(':') ? `[${address}]` : address}:${port}`;
