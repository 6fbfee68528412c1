import { join } from 'node:path';
import { expect } from 'chai';
import { of } from 'rxjs';
import { overLimit } from '../../demos/support/over-limit';
import { control, element, expectAccessible, newPhone, openPage } from '../support/browser';
import { browserClient, DEVICE, tauClient } from '../support/clients';
import { tempFolder } from '../support/hooks';
import { marbles } from '../support/marbles';
import { demo } from '../support/program';
import { until } from '../support/wait';

async function expectEveryPageAccessible(page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    for (const tab of await page.locator('nav button').all()) {
      await tab.tap();
      await expectAccessible(page);
    }
  }
}

async function expectCleanStop(program) {
  program.child.kill('SIGINT');
  expect(await program.exited).to.equal(0);
  expect(program.output).not.to.include('rx-tau:');
}

describe('the panel demos', function () {
  this.timeout(60_000);

  it('gallery passes axe on every page, light and dark, and its controls work', async () => {
    const program = await demo('gallery');
    const page = await openPage(program.url);
    await control(page, 'name').fill('R2');
    await page.getByText('A name has no digits').waitFor();
    await control(page, 'font').selectOption('serif');
    await page.locator('[data-font=serif]').waitFor();
    await control(page, 'accent').selectOption({ label: 'Teal' });
    await control(page, 'more').tap();
    await element(page, 'hidden').waitFor();
    await expectEveryPageAccessible(page);
    await page.getByRole('button', { name: 'Controls' }).tap();
    await control(page, 'sky').fill('#112233');
    await page.getByRole('switch').tap();
    await until(() => control(page, 'level').isDisabled());
    expect(await element(page, 'log').textContent()).to.include('sky = "#112233"');
    await expectCleanStop(program);
  });

  it('gallery can be operated from a TAU client', async () => {
    const program = await demo('gallery', ['--no-pairing']);
    const client = await tauClient(program.tauPort);
    const tap = (note) =>
      client.click(
        [...client.screen.nodes.values()]
          .flat()
          .find((node) => node.kind === 'button' && node.note === note).id,
      );
    const type = (kind, id, value) =>
      client.send({ type: `${kind}ValueInfoAutoUpdate`, id, value });
    const steps = [
      [() => type('Text', 'name', 'R2'), 'A name has no digits'],
      [() => type('Int', 'copies', 3), 'copies = 3'],
      [() => tap('○ serif'), '● serif'],
      [() => type('Bool', 'more', true), 'Here it is.'],
      [() => tap('+'), 'Lamp: 61%'],
      [() => type('Int', 'sky/red', 255), 'sky = "#ff8dff"'],
      [() => tap('→'), 'stick = {"x":1,"y":0}'],
      [() => type('Bool', 'power', false), 'Lamp: Off'],
      [() => tap('Confirm'), 'Delete nothing at all?'],
      [() => tap('Delete'), 'click confirm'],
    ];
    for (const [act, shown] of steps) {
      act();
      await until(() => expect(client.text()).to.include(shown));
    }
    await expectCleanStop(program);
  });

  it('monitor shares its pause, and keeps its history and span through a restart', async () => {
    const file = ['--file', join(tempFolder(), 'monitor.json')];
    const program = await demo('monitor', file);
    const [page, other] = [await openPage(program.url), await openPage(program.url)];
    const cpuOn = (page) => element(page, 'cpu').textContent();
    await until(async () => expect(await cpuOn(page)).to.match(/^CPU\d+%$/));
    await page.locator('canvas').nth(1).waitFor();
    await expectEveryPageAccessible(page);
    await other.getByRole('radio', { name: 'Week' }).tap();
    await control(other, 'pause').tap();
    await until(async () => expect(await cpuOn(page)).to.equal('CPU–'));
    await other.getByText('Busy –').waitFor();
    expect(await element(page, 'cores').textContent()).not.to.include('%');
    const stoppedAt = Date.now();
    await expectCleanStop(program);

    const again = await demo('monitor', [...file, '--no-pairing']);
    const phone = await browserClient(again.port, { device: { ...DEVICE, features: ['revise'] } });
    const points = () => phone.node('load').children[0].items;
    await until(() => points().at(-1)[0] > stoppedAt && points().at(-1)[1] !== null);
    const before = points().filter(([time]) => time <= stoppedAt);
    expect(
      before.some(([, value]) => value !== null),
      'readings from before',
    ).to.equal(true);
    expect(before.at(-1)[1], 'the pause').to.equal(null);
    expect(phone.value('span')).to.equal(7 * 86_400_000);
    await expectCleanStop(again);
  });

  it("monitor writes its events in each phone's time zone", async () => {
    const program = await demo('monitor', [
      '--file',
      join(tempFolder(), 'monitor.json'),
      '--no-pairing',
    ]);
    const firstMinute = async (timeZone) => {
      const phone = await browserClient(program.port, { device: { ...DEVICE, timeZone } });
      return Number(phone.node('events').items[0].slice(3, 5));
    };
    expect(await firstMinute('Asia/Kolkata')).to.equal(((await firstMinute('UTC')) + 30) % 60);
  });

  it("monitor's alarm does not flap, and ends with a pause", () =>
    marbles(({ cold, expectObservable }) => {
      const loads = { h: 85, n: 78, l: 20, p: undefined };
      const load$ = cold('h 999ms n 999ms h 5999ms n 999ms h 999ms l 999ms n 7999ms p', loads);
      expectObservable(overLimit(load$, of(80))).toBe('7s y 11999ms n', { y: true, n: false });
    }));

  it("tilt follows the phone's orientation, over TLS", async () => {
    const program = await demo('tilt');
    const page = await newPhone({ permissions: ['accelerometer', 'gyroscope'] });
    const session = await page.context().newCDPSession(page);
    const type = 'relative-orientation';
    await session.send('Emulation.setSensorOverrideEnabled', { enabled: true, type });
    await session.send('Emulation.setSensorOverrideReadings', {
      type,
      reading: { quaternion: { x: Math.sin(Math.PI / 24), y: 0, z: 0, w: Math.cos(Math.PI / 24) } },
    });
    await page.goto(program.url);
    await page.getByText('15.0°').waitFor();
    await until(async () =>
      expect(decodeURIComponent(await page.locator('img').getAttribute('src'))).to.include(
        'cy="-40"',
      ),
    );
    expect(program.url).to.match(/^https:/);
    await expectCleanStop(program);
  });
});
