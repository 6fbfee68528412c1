// Decides from what a client shows whether it may come in, and as which device.
import { TauError } from '../../protocol/errors';
import { say } from '../../protocol/language';
import type { Bye, Hello } from '../../protocol/session';
import { OWNER, type Pairing } from '../pairing';
import { type Registry, tryCode } from '../registry';
import { type Claim, deviceId, deviceKey, readClaim } from './keys';
import { withUse } from './list';

export interface Admitted {
  readonly role: string;
  readonly id: string;
  /** The key that the client is to use from now on, if it is to be told one. */
  readonly key?: string;
  /** It has shown a key of a whole role, and goes on using that. */
  readonly sharesKey?: boolean;
}

export type Refused = Omit<Bye, 'type'>;

const MESSAGES = {
  'unknown-key': '',
  revoked: say('deviceRevoked'),
  expired: say('invitationExpired'),
  used: say('invitationUsed'),
};

const refused = (reason: keyof typeof MESSAGES): Refused => ({
  next: 'pair',
  reason,
  message: MESSAGES[reason],
});

const NO_LIST: Refused = { next: 'retry', message: say('noDeviceList') };

/** The id of a client that pairs now. If an earlier id of that client was revoked, it gets a new one. */
export function idFor(
  { pairing, devices }: Registry,
  role: string,
  clientId: string,
): { id: string; wasRevoked: boolean } {
  for (let revocations = 0; ; revocations++) {
    const id = deviceId(pairing?.key ?? '', role, clientId, revocations);
    if (!devices.list.isRevoked(id)) return { id, wasRevoked: revocations > 0 };
  }
}

/**
 * Without a list, a key of its own would be refused at its next visit. So the client is given its
 * role's until the list can be read, and a program with no usable state folder keeps its phones.
 */
function ownKeyFor(
  { devices }: Registry,
  pairing: Pairing,
  role: string,
  id: string,
): string | undefined {
  return devices.list.isRead ? deviceKey(pairing.key, role, id) : pairing.keys.get(role);
}

function byCode(
  registry: Registry,
  pairing: Pairing,
  { key = '', code = '', device, ownKey }: Hello,
  address: string | undefined,
): Admitted | Refused {
  // The answer may hold the owner's key, so no other key can stand in for the code.
  const message = pairing.roleOf(key) === OWNER ? undefined : tryCode(registry, code, address);
  if (message) return { next: 'pair', message };
  const { id } = idFor(registry, OWNER, device.deviceId);
  return { role: OWNER, id, key: ownKey ? ownKeyFor(registry, pairing, OWNER, id) : pairing.key };
}

function byRoleKey(
  registry: Registry,
  pairing: Pairing,
  { device, ownKey, anew }: Hello,
  role: string,
): Admitted | Refused {
  const { id, wasRevoked } = idFor(registry, role, device.deviceId);
  // A client that has kept the key would otherwise undo a revocation just by reconnecting.
  if (wasRevoked && !anew && !registry.devices.list.find(id)) return refused('revoked');
  return ownKey
    ? { role, id, key: ownKeyFor(registry, pairing, role, id) }
    : { role, id, sharesKey: true };
}

function withoutList({ devices, context }: Registry): Refused {
  devices.list.readAgain();
  const message = 'A device was kept out, since the list of devices cannot be read.';
  context.report(new TauError('refused-peer', message), 'client');
  return NO_LIST;
}

async function byInvitation(
  registry: Registry,
  pairing: Pairing,
  { device, ownKey }: Hello,
  invitation: Extract<Claim, { kind: 'invitation' }>,
): Promise<Admitted | Refused> {
  const { role, expiresAt } = invitation;
  const { list } = registry.devices;
  const { id } = idFor(registry, role, device.deviceId);
  let isFirst = false;
  try {
    const { usedInvitations } = await list.update((found) => {
      const next = withUse(found, { id: invitation.id, device: id, expiresAt });
      isFirst = next !== found;
      return next;
    });
    const user = usedInvitations.find((use) => use.id === invitation.id)?.device;
    // A page whose answer was lost may ask again. Other clients may all call themselves the same.
    if (!isFirst && !(ownKey && user === id)) return refused('used');
  } catch (error) {
    registry.context.report(error as TauError, 'program');
    return NO_LIST;
  }
  return list.isRevoked(id)
    ? refused('revoked')
    : { role, id, key: deviceKey(pairing.key, role, id) };
}

/** Only an invitation gives a promise, since its use must be stored first. It never rejects. */
export function admit(
  registry: Registry,
  hello: Hello,
  address: string | undefined,
): Admitted | Refused | Promise<Admitted | Refused> {
  const { pairing, devices } = registry;
  const { key } = hello;
  if (!pairing)
    return { role: OWNER, id: idFor(registry, OWNER, hello.device.deviceId).id, sharesKey: true };
  if (hello.code !== undefined) return byCode(registry, pairing, hello, address);
  if (key === undefined) return { next: 'pair', message: '' };
  const role = pairing.roleOf(key);
  if (role !== undefined) return byRoleKey(registry, pairing, hello, role);

  const claim = readClaim(pairing.key, [...pairing.keys.keys()], key);
  if (!claim) return refused('unknown-key');
  if (claim.kind === 'invitation') {
    if (Date.now() >= claim.expiresAt) return refused('expired');
    return devices.list.isRead
      ? byInvitation(registry, pairing, hello, claim)
      : withoutList(registry);
  }
  if (devices.list.isRevoked(claim.id)) return refused('revoked');
  if (!devices.list.isRead) return withoutList(registry);
  return { role: claim.role, id: claim.id, key: hello.ownKey ? key : undefined };
}
