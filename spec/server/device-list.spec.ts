import { expect } from 'chai';
import { faultOf } from '../../lib/server/devices/list';

const device = { id: 'a', name: 'A', role: 'owner', lastSeen: 1, isRenamed: true, onlineUntil: 2 };
const use = { id: 'i', device: 'a', expiresAt: 3 };
const list = { version: 1, devices: [device], revoked: ['b'], usedInvitations: [use] };

describe('a stored list of devices', () => {
  it('is whole with fields that a later release may add', () => {
    expect(faultOf({ ...list, more: 1, devices: [{ ...device, more: 1 }] })).to.equal(undefined);
  });

  it('is refused for any wrong field, whose place is named', () => {
    expect(faultOf([])).to.include('not a list of devices');
    expect(faultOf({ ...list, revoked: ['b', 1] })).to.include('revoked.1');
    for (const wrong of [null, -1, {}]) {
      for (const name in list) expect(faultOf({ ...list, [name]: wrong })).to.include(name);
      for (const [name, item] of Object.entries({ devices: device, usedInvitations: use }))
        for (const field in item) {
          const damaged = { ...list, [name]: [item, { ...item, [field]: wrong }] };
          expect(faultOf(damaged), field).to.include(`${name}.1`);
        }
    }
  });
});
