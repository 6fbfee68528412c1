import { expect } from 'chai';
import { label, layout, page as pageOf } from '../../lib';
import {
  expectAccessible,
  fingersOn,
  newPhone,
  online,
  openApp,
  pointIn,
  setHidden,
} from '../support/browser';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const blank = (connection) => connection.show(label('panel'));

/** Opens the page in a secure context, after `prepare` has set up the emulation. */
async function openSecure(prepare, options) {
  const server = await start(blank);
  const page = await newPhone(options);
  const session = await page.context().newCDPSession(page);
  await prepare?.(page, session);
  await page.goto(server.url);
  await online(page);
  const [connection] = server.connections;
  return { page, session, connection, errors: collect(connection.clientError$) };
}

const emulate = (readings) => async (_, session) => {
  for (const [type, reading] of Object.entries(readings)) {
    await session.send('Emulation.setSensorOverrideEnabled', { enabled: true, type });
    await session.send('Emulation.setSensorOverrideReadings', { type, reading });
  }
};
const MOTION = { permissions: ['accelerometer', 'gyroscope'] };

describe('sensors in Chromium', () => {
  it("give emulated readings in Android's axes and units", async () => {
    const half = Math.PI / 12;
    const prepare = emulate({
      accelerometer: { xyz: { x: 1, y: 2, z: 9.8 } },
      'linear-acceleration': { xyz: { x: 0, y: 0, z: 0 } },
      gyroscope: { xyz: { x: 0.5, y: 1, z: -1.5 } },
      'relative-orientation': { quaternion: { x: Math.sin(half), y: 0, z: 0, w: Math.cos(half) } },
    });
    const geolocation = { latitude: 48.5, longitude: 9.25, accuracy: 12 };
    const { connection } = await openSecure(prepare, {
      permissions: [...MOTION.permissions, 'geolocation'],
      geolocation,
    });
    const wanted = {
      accelerometer: { x: 1, y: 2, z: 9.8 },
      gyroscope: { x: 0.5, y: 1, z: -1.5 },
      orientation: { beta: 30, gamma: 0 },
      location: geolocation,
    };
    for (const [name, parts] of Object.entries(wanted)) {
      const readings = collect(connection.sensor(name, { intervalMs: 20 }));
      const reading = await until(() => readings[0]);
      for (const [part, value] of Object.entries(parts))
        expect(reading[part], `${name} ${part}`).to.be.closeTo(value, 0.1);
    }
  });

  it('say that they need HTTPS on a LAN address', async () => {
    const { server } = await openApp(blank);
    const [connection] = server.connections;
    const [readings, errors] = [
      collect(connection.sensor('orientation')),
      collect(connection.clientError$),
    ];
    await until(() => readings.done);
    expect([
      errors[0].code,
      connection.device.secure,
      connection.device.can.keepAwake,
    ]).to.deep.equal(['sensor-needs-https', false, false]);
  });

  it('say that they are not on this device', async () => {
    const absent = (_, session) =>
      session.send('Emulation.setSensorOverrideEnabled', {
        enabled: true,
        type: 'gyroscope',
        metadata: { available: false },
      });
    const { connection, errors } = await openSecure(absent, MOTION);
    connection.sensor('gyroscope').subscribe();
    await until(() => expect(errors[0]).to.include({ id: 'gyroscope', code: 'sensor-missing' }));
  });

  it('say that they were denied', async () => {
    const { connection, errors } = await openSecure((page) => page.context().grantPermissions([]));
    for (const name of ['accelerometer', 'location']) connection.sensor(name).subscribe();
    await until(() =>
      expect(errors.map(({ code }) => code)).to.deep.equal(['sensor-denied', 'sensor-denied']),
    );
  });

  it('ask for a tap where the browser needs one, as Safari does', async () => {
    const likeSafari = () => {
      DeviceMotionEvent.requestPermission = async () =>
        window.event?.type === 'click' ? 'granted' : JSON.parse('needs a tap');
    };
    const prepare = (page, session) =>
      Promise.all([
        page.addInitScript(likeSafari),
        emulate({ accelerometer: { xyz: { x: 0, y: 0, z: 9.8 } } })(page, session),
      ]);
    const { page, connection, errors } = await openSecure(prepare, MOTION);
    connection.sensor('accelerometer').subscribe();
    await page.getByRole('button', { name: 'No' }).tap();
    await until(() => errors[0]?.code === 'sensor-denied');
    const readings = collect(connection.sensor('accelerometer'));
    await page.getByRole('button', { name: 'Allow' }).tap();
    await until(() => readings.length > 0);
  });
});

describe('the device in Chromium', () => {
  it('shows toasts and questions, and takes Escape for a no', async () => {
    const { page, connection } = await openSecure();
    const answers = Promise.all([
      connection.confirm('First?', { yes: 'Do it', tone: 'danger' }),
      connection.confirm('Second?'),
    ]);
    await page.getByText('First?').waitFor();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Do it' }).tap();
    await page.getByText('Second?').waitFor();
    await page.keyboard.press('Escape');
    expect(await answers).to.deep.equal([true, false]);
    connection.toast('Saved', { durationMs: 1000 });
    await page.getByRole('status').getByText('Saved').waitFor();
    await page.getByText('Saved').waitFor({ state: 'detached' });
  });

  it('vibrates, and takes its wake lock again after being hidden', async () => {
    const record = () => {
      window.calls = [];
      navigator.vibrate = (pattern) => window.calls.push(pattern);
      navigator.wakeLock.request = async () => (
        window.calls.push('lock'),
        { release: () => window.calls.push('release') }
      );
    };
    const { page, connection } = await openSecure((page) => page.addInitScript(record));
    const calls = () => page.evaluate(() => window.calls);
    connection.vibrate([10, 20]);
    connection.keepAwake();
    await until(async () => (await calls()).length === 2);
    for (const isHidden of [true, false]) await setHidden(page, isHidden);
    connection.keepAwake(false);
    await until(async () =>
      expect(await calls()).to.deep.equal([[10, 20], 'lock', 'release', 'lock', 'release']),
    );
  });

  it('asks again at the next tap for a wake lock that was refused', async () => {
    const likeWebKit = () => {
      window.calls = [];
      navigator.wakeLock.request = async () => {
        window.calls.push(window.event?.type ?? 'none');
        return window.calls.length > 1 ? { release() {} } : Promise.reject(new Error('No tap'));
      };
    };
    const { page, connection } = await openSecure((page) => page.addInitScript(likeWebKit));
    const calls = () => page.evaluate(() => window.calls);
    connection.keepAwake();
    await until(async () => (await calls()).length === 1);
    for (let taps = 0; taps < 2; taps++) await page.touchscreen.tap(100, 100);
    expect((await calls()).slice(1)).to.deep.equal(['pointerup']);
  });

  it('gives a question no tap that began as it appeared', async () => {
    const { page, connection } = await openSecure();
    // However busy the machine is, no time passes for the page until the test says so.
    await page.evaluate(() => void (performance.now = () => 1e6));
    const answer = connection.confirm('Sure?', { yes: 'Yes', no: 'No' });
    const fingers = await fingersOn(page);
    await fingers.down(1, await pointIn(page.getByRole('button', { name: 'Yes' })));
    await page.evaluate(() => void (performance.now = () => 2e6));
    await fingers.up(1);
    await page.getByRole('button', { name: 'No' }).tap();
    expect(await answer).to.equal(false);
  });

  it('takes Back for a no, and leaves the page behind the question where it is', async () => {
    const { page, connection } = await openSecure();
    const pages = ['One', 'Two'].map((id) => pageOf(id, label(`Page ${id}`)));
    const ui = connection.show(layout({ tabs: true }, ...pages));
    const visited = collect(ui.page);
    await page.getByRole('button', { name: 'Two' }).tap();
    const first = connection.confirm('First?');
    await page.getByText('First?').waitFor();
    await page.goBack();
    expect([await first, visited]).to.deep.equal([false, ['One', 'Two']]);
    // A question that was answered leaves no step of its own behind.
    const second = connection.confirm('Second?', { yes: 'Yes' });
    await page.getByRole('button', { name: 'Yes' }).press('Enter');
    expect(await second).to.equal(true);
    await page.goBack();
    await page.getByText('Page One').waitFor();
  });

  it('takes away a request for a tap when its connection is over', async () => {
    const undecided = () => Object.defineProperty(Notification, 'permission', { value: 'default' });
    const { page, connection } = await openSecure((page) => page.addInitScript(undecided));
    void connection.notify('Done');
    await page.getByText('Show notifications?').waitFor();
    connection.close();
    await page.getByText('Show notifications?').waitFor({ state: 'detached' });
  });

  it('keeps toasts above a keyboard that covers the page, as on iOS', async () => {
    const { page, connection } = await openSecure();
    await page.evaluate(() => {
      Object.defineProperty(visualViewport, 'height', { value: 300 });
      visualViewport.dispatchEvent(new Event('resize'));
    });
    connection.toast('Saved');
    const { y, height } = await page.getByText('Saved').boundingBox();
    expect(y + height).to.be.within(250, 300);
  });

  it('tells whether a notification was shown, through a worker where Android needs one', async () => {
    const likeAndroid = () =>
      (window.Notification = new Proxy(Notification, {
        construct: () => JSON.parse('illegal constructor'),
      }));
    const { page, connection } = await openSecure((page) => page.addInitScript(likeAndroid), {
      permissions: ['notifications'],
    });
    expect(await connection.notify('Done', 'The job has ended')).to.equal(true);
    expect(
      await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length),
    ).to.equal(1);
    const denied = await openSecure((other) => other.context().grantPermissions([]));
    expect(await denied.connection.notify('Done')).to.equal(false);
  });
});
