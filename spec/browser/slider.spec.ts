import { expect } from 'chai';
import { BehaviorSubject, map } from 'rxjs';
import * as tau from '../../lib';
import { control, element, pointIn } from '../support/browser';
import { line, openStill } from '../support/touch';
import { collect, until } from '../support/wait';

async function openSlider(start, propsOf, ...below) {
  const value = new BehaviorSubject(start);
  const panel = await openStill((connection) =>
    connection.show(tau.stack(tau.slider({ id: 'it', value, ...propsOf(value) }), ...below)),
  );
  const track = element(panel.page, 'it').locator('.track');
  return { ...panel, value, values: collect(value), at: (...shares) => pointIn(track, ...shares) };
}

describe('a fader', () => {
  // Its knob has 152 px to travel, so a pixel is worth 1, and it starts in the middle.
  const openFader = (...below) =>
    openSlider(76, () => ({ direction: 'vertical', max: 152 }), ...below);

  it('is not moved by a swipe, a brush or a resting thumb, nor by a tap beside its rail', async () => {
    const { at, swipe, tap, fingers, pass, values } = await openFader();
    const onRail = await at(0.5, 0.1);
    await swipe(...line(onRail, 0, 120));
    await swipe(...line(onRail, 0, 17));
    await fingers.down(1, onRail);
    await pass(600);
    await fingers.up(1);
    await tap(await at(0.1, 0.1));
    await pass(100);
    expect(values).to.deep.equal([76]);
  });

  it('lets a finger that is level with its knob scroll the page', async () => {
    const filler = Array.from({ length: 40 }, () => tau.label('More'));
    const { at, swipe, scrollTop, pass, values } = await openFader(...filler);
    await swipe(...line(await at(0.1, 0.5), 0, -90));
    await until(async () => (await scrollTop()) > 0);
    await pass(100);
    expect(values).to.deep.equal([76]);
  });

  it('follows its knob from where it was taken, and a short tap on its rail', async () => {
    const { at, swipe, tap, value } = await openFader();
    const { x, y } = await at();
    await swipe(...line({ x: x + 10, y: y + 15 }, 0, -40));
    await until(() => expect(value.value).to.equal(116));
    await tap({ x, y: y + 50 });
    await until(() => expect(value.value).to.be.within(25, 27));
  });
});

for (const direction of ['horizontal', 'vertical'])
  describe(`the knob of a ${direction} slider`, () => {
    it('changes nothing when it is touched, even if another user moves it meanwhile', async () => {
      const { at, tap, fingers, pass, value, values } = await openSlider(50, () => ({ direction }));
      const { x, y } = await at();
      await tap({ x: x + 12, y: y + 12 });
      await fingers.down(1, { x, y });
      value.next(10);
      await pass(100);
      await fingers.move(1, { x: x + 2, y: y + 2 });
      await fingers.up(1);
      await pass(100);
      expect(values).to.deep.equal([50, 10]);
    });
  });

describe('a slider', () => {
  it('takes its step from a bound max', async () => {
    const max = new BehaviorSubject(1);
    const { page, at, tap, value } = await openSlider(0, () => ({ max }));
    await tap(await at());
    await until(() => value.value === 0.5);
    max.next(10);
    await until(async () => (await control(page, 'it').getAttribute('max')) === '10');
    await control(page, 'it').press('ArrowRight');
    await until(() => value.value === 1);
  });

  it('runs between bounds that come the wrong way round', async () => {
    const [min, max] = [new BehaviorSubject(20), new BehaviorSubject(10)];
    const { at, tap, value } = await openSlider(10, () => ({ min, max }));
    await tap(await at());
    await until(() => value.value === 15);
  });

  it('skips no step from a value that is between two', async () => {
    const { page, value, roundTrip } = await openSlider(5, () => ({ step: 3, max: 900 }));
    for (const [key, expected] of Object.entries({ ArrowRight: 6, ArrowLeft: 3, End: 900 })) {
      value.next(5);
      await roundTrip();
      await control(page, 'it').press(key);
      await until(() => expect(value.value, key).to.equal(expected));
    }
  });

  it('keeps its figure during a drag that is sent at the lift', async () => {
    const { page, at, fingers } = await openSlider(0, (value) => ({
      notify: 'commit',
      figure: value.pipe(map((seconds) => `0:${seconds}`)),
    }));
    await fingers.down(1, await at(0.04));
    for (const across of [0.3, 0.5]) await fingers.move(1, await at(across));
    await page.locator('.bubble', { hasText: '50' }).waitFor();
    expect(await page.locator('.figure').textContent()).to.equal('0:0');
    await fingers.up(1);
    await page.locator('.figure', { hasText: '0:50' }).waitFor();
    expect(await page.locator('.bubble').textContent()).to.equal('');
  });
});
