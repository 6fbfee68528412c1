import { createPrivateKey, X509Certificate } from 'node:crypto';
import { ownNames } from './hosts';

/** What a TLS server proves itself with. */
export interface Certificate {
  /** The private key, as PEM. */
  readonly key: string | Buffer;
  /** The certificate and any chain after it, as PEM. */
  readonly cert: string | Buffer;
}

const DAY_MS = 24 * 60 * 60 * 1000;

/** Apple's systems refuse a server's certificate that lasts longer than 825 days. */
const LIFETIME_DAYS = 800;
const RENEWAL_DAYS = 30;

export async function makeCertificate(
  addresses: readonly string[],
): Promise<{ key: string; cert: string }> {
  const { generate } = await import('selfsigned');
  const altNames = [
    ...ownNames().map((value) => ({ type: 2 as const, value })),
    ...[...new Set(['127.0.0.1', '::1', ...addresses])].map((ip) => ({ type: 7 as const, ip })),
  ];
  const made = await generate([{ name: 'commonName', value: 'rx-tau' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    // A day early, for a phone whose clock is behind.
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + LIFETIME_DAYS * DAY_MS),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  return { key: made.private, cert: made.cert };
}

/** Throws if the two are no key and certificate, or do not belong together. */
export function needsRenewal({ key, cert }: Certificate): boolean {
  const parsed = new X509Certificate(cert);
  if (!parsed.checkPrivateKey(createPrivateKey(key)))
    throw new Error("the key is not the certificate's");
  return Date.parse(parsed.validTo) < Date.now() + RENEWAL_DAYS * DAY_MS;
}
