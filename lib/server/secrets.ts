// What a program keeps in the state folder.
import { randomBytes } from 'node:crypto';
import { type Certificate, makeCertificate, needsRenewal } from '../transport/certificate';
import { keep } from './state-folder';

export async function keptKey(name: string): Promise<string> {
  const kept = await keep(name, {
    kind: 'key',
    make: () => ({ key: randomBytes(16).toString('base64url') }),
    read({ key }) {
      if (typeof key === 'string' && key.length >= 16) return { key };
      throw new Error('it holds no key; delete it to start anew');
    },
  });
  return kept.key;
}

export const keptCertificate = (name: string, addresses: readonly string[]): Promise<Certificate> =>
  keep(name, {
    kind: 'certificate',
    make: () => makeCertificate(addresses),
    read(record) {
      const certificate = { key: String(record.key), cert: String(record.cert) };
      return needsRenewal(certificate) ? undefined : certificate;
    },
  });
