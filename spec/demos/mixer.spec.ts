import { expect } from 'chai';
import {
  control,
  element,
  expectAccessible,
  fingersOn,
  openPage,
  pointIn,
} from '../support/browser';
import { demo } from '../support/program';
import { until } from '../support/wait';

describe('the mixer', () => {
  it('moves two faders at once on every phone, and its meters follow', async () => {
    const { url } = await demo('mixer');
    const [other, page] = [await openPage(url), await openPage(url)];
    const level = async (name) => parseInt(await element(other, `${name} level`).innerText());
    await until(async () => (await level('Main')) > 0);
    await expectAccessible(page);

    const fingers = await fingersOn(page);
    const names = ['Drums', 'Bass'];
    for (const [id, name] of names.entries())
      await fingers.down(id, await pointIn(element(page, name).locator('.track'), 0.5, 0.26));
    for (const down of [0.5, 0.8, 1.1])
      for (const [id, name] of names.entries())
        await fingers.move(id, await pointIn(element(page, name), 0.5, down));
    for (const [id] of names.entries()) await fingers.up(id);
    for (const name of names) {
      await element(other, name).getByText('Off').waitFor();
      await until(async () => (await level(name)) === 0);
    }
    expect(await level('Keys')).to.be.above(0);

    await control(page, 'Keys mute').tap();
    await until(async () => (await level('Main')) === 0);
  }).timeout(60_000);
});
