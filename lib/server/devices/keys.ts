// All that follows from the owner's key by a keyed hash, so that processes which share that key
// agree without shared state. Browsers and files hold the results, so no formula may change.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { newSecret } from '../../connection/secret';

/** 128 bits, which only the holder of the owner's key can work out. */
export const sign = (ownerKey: string, text: string): string =>
  createHmac('sha256', ownerKey).update(`rx-tau ${text}`).digest().toString('base64url', 0, 16);

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Digests have one length, so the time tells nothing, not even the length of the secret. */
export const isSameSecret = (offered: string, secret: string): boolean =>
  timingSafeEqual(digest(offered), digest(secret));

/** 64 bits in hex, which suit file names and command lines. */
const nameFor = (ownerKey: string, text: string): string =>
  Buffer.from(sign(ownerKey, text), 'base64url').toString('hex', 0, 8);

export const isDeviceId = (input: unknown): input is string =>
  typeof input === 'string' && /^[0-9a-f]{16}$/.test(input);

/** Names the list of devices. It goes with the key, as the devices' own keys do. */
export const listName = (ownerKey: string): string => `devices.${nameFor(ownerKey, 'list')}`;

/**
 * A client that pairs twice gets the same id, as it must if the first answer was lost. `clientId` is
 * what it calls itself, and `revocations` how many of its earlier ids were revoked.
 */
export const deviceId = (
  ownerKey: string,
  role: string,
  clientId: string,
  revocations: number,
): string => nameFor(ownerKey, `id ${JSON.stringify([role, clientId, revocations])}`);

/** What a key proves. Its text has these fields except the role, and a signature over all of them. */
export type Claim =
  | { readonly kind: 'device'; readonly role: string; readonly id: string }
  | {
      readonly kind: 'invitation';
      readonly role: string;
      readonly id: string;
      readonly expiresAt: number;
    };

function signed(ownerKey: string, role: string, text: string): string {
  return `${text}.${sign(ownerKey, `key ${text} ${role}`)}`;
}

export const deviceKey = (ownerKey: string, role: string, id: string): string =>
  signed(ownerKey, role, `d.${id}`);

export const invitationKey = (ownerKey: string, role: string, expiresAt: number): string =>
  signed(ownerKey, role, `i.${newSecret().slice(0, 12)}.${expiresAt.toString(36)}`);

const SIGNED = /^(d\.([0-9a-f]{16})|i\.([\w-]{12})\.([0-9a-z]{1,11}))\.[\w-]{22}$/;

/** Gives what a device's key or an invitation says, if it was made for one of these roles. */
export function readClaim(
  ownerKey: string,
  roles: readonly string[],
  offered: string,
): Claim | undefined {
  const [, text, device, invitation = '', expiry = ''] = SIGNED.exec(offered) ?? [];
  const role = text && roles.find((each) => isSameSecret(offered, signed(ownerKey, each, text)));
  if (!role) return undefined;
  if (device) return { kind: 'device', role, id: device };
  return { kind: 'invitation', role, id: invitation, expiresAt: parseInt(expiry, 36) };
}
