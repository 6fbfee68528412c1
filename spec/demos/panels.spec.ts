import { expect } from 'chai';
import { control, element, expectAccessible, newPhone, openPage } from '../support/browser';
import { tauClient } from '../support/clients';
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

  it("monitor shows this machine's load, and shares its settings between phones", async () => {
    const program = await demo('monitor');
    const [page, other] = [await openPage(program.url), await openPage(program.url)];
    await until(async () => expect(await element(page, 'cpu').textContent()).to.match(/^CPU\d+%$/));
    await page.locator('canvas').nth(1).waitFor();
    await expectEveryPageAccessible(page);
    await control(page, 'live').tap();
    await until(() => control(other, 'period').isDisabled());
    await expectCleanStop(program);
  });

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
