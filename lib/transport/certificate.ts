import { createPrivateKey, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { wrapError } from '../protocol/errors';
import { asciiName, ownNames } from './hosts';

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

/** A clock that shows less has not been set, as on a board that has no battery for it. */
const EARLIEST = Date.UTC(2026, 0);

/** As a certificate holds it: an address without its zone, or a name in ASCII. Empty if it cannot. */
function normalize(host: string): string {
  const address = host.replace(/%.*/, '').replace(/^::ffff:(?=\d+\.)/i, '');
  if (isIP(address) === 6) return new URL(`http://[${address}]`).hostname.slice(1, -1);
  return isIP(address) ? address : asciiName(host);
}

const withOwn = (hosts: readonly string[]): string[] =>
  [...new Set([...ownNames(), '127.0.0.1', '::1', ...hosts].map(normalize))].filter(Boolean);

/** Makes one for this machine's names, and for `hosts`, which are addresses or names. */
export async function makeCertificate(
  hosts: readonly string[],
): Promise<{ key: string; cert: string }> {
  const altNames = withOwn(hosts).map((host) =>
    isIP(host) ? { type: 7 as const, ip: host } : { type: 2 as const, value: host },
  );
  const now = Math.max(Date.now(), EARLIEST);
  try {
    const { generate } = await import('selfsigned');
    const made = await generate([{ name: 'commonName', value: 'rx-tau' }], {
      keyType: 'ec',
      algorithm: 'sha256',
      // A day early, for a phone whose clock is behind.
      notBeforeDate: new Date(now - DAY_MS),
      notAfterDate: new Date(now + LIFETIME_DAYS * DAY_MS),
      extensions: [
        { name: 'basicConstraints', cA: false },
        { name: 'extKeyUsage', serverAuth: true },
        { name: 'subjectAltName', altNames },
      ],
    });
    return { key: made.private, cert: made.cert };
  } catch (error) {
    const context = 'No certificate could be made; give the option tls your own { key, cert }';
    throw wrapError('listen-failed', context, error);
  }
}

/** The addresses that a certificate is for. */
export const addressesOf = ({ cert }: Certificate): string[] =>
  [...(new X509Certificate(cert).subjectAltName ?? '').matchAll(/IP Address:([\w.:]+)/g)].map(
    ([, address = '']) => address,
  );

/**
 * Whether it is out of date, not valid yet, or not for all of `hosts`. Throws if the two are no key
 * and certificate, or do not belong together.
 */
export function needsRenewal({ key, cert }: Certificate, hosts: readonly string[]): boolean {
  const parsed = new X509Certificate(cert);
  if (!parsed.checkPrivateKey(createPrivateKey(key)))
    throw new Error("the key is not the certificate's");
  const now = Date.now();
  const isInDate =
    Date.parse(parsed.validFrom) <= now && Date.parse(parsed.validTo) > now + RENEWAL_DAYS * DAY_MS;
  const covers = (host: string): unknown =>
    isIP(host) ? parsed.checkIP(host) : parsed.checkHost(host);
  return (now >= EARLIEST && !isInDate) || !withOwn(hosts).every(covers);
}
