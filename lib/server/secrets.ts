// What a program keeps in the state folder.
import { newSecret } from '../connection/secret';
import {
  addressesOf,
  type Certificate,
  makeCertificate,
  needsRenewal,
} from '../transport/certificate';
import { lanAddresses, reachableAt } from './addresses';
import { keep } from './state-folder';

export async function keptKey(name: string): Promise<string> {
  const kept = await keep(name, {
    kind: 'key',
    make: () => ({ key: newSecret() }),
    read({ key }) {
      if (typeof key === 'string' && key.length >= 16) return { key };
      throw new Error('it holds no key; delete it to start anew');
    },
  });
  return kept.key;
}

/** How many addresses a new certificate takes over from the last. */
const MAX_EARLIER = 32;

/** `host` is the address that the server listens on. */
export function keptCertificate(name: string, host: string | undefined): Promise<Certificate> {
  // A machine that moves between two networks should not need a new certificate each time.
  let earlier: string[] = [];
  return keep(name, {
    kind: 'certificate',
    make: () => makeCertificate([...reachableAt(host), ...earlier]),
    read(record) {
      const certificate = { key: String(record.key), cert: String(record.cert) };
      if (!needsRenewal(certificate, lanAddresses(host))) return certificate;
      earlier = addressesOf(certificate).slice(0, MAX_EARLIER);
      return undefined;
    },
  });
}
