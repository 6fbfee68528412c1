import { expect } from 'chai';
import fc from 'fast-check';
import { label } from '../../lib';
import { findAndroidSensor } from '../../lib/dialect/tau/sensors';
import { showing } from '../support/phone';
import { collect, turns } from '../support/wait';

describe('sensors', () => {
  it('run from the first subscriber to the last, as fast as any wants', async () => {
    const { connection, sent } = await showing(label(''));
    const slow$ = connection.sensor('gyroscope', { intervalMs: 200 });
    await turns();
    expect(sent()).to.deep.equal([]);
    const subscriptions = [
      slow$.subscribe(),
      slow$.subscribe(),
      connection.sensor('gyroscope', { intervalMs: 20 }).subscribe(),
    ];
    subscriptions.reverse().forEach((each) => each.unsubscribe());
    await turns();
    expect(sent().map(({ type, intervalMs }) => intervalMs ?? type)).to.deep.equal([
      200,
      20,
      200,
      'UnsubscribeFromSensor',
    ]);
  });

  it("have one name and one shape on Android's sensors and a browser's", async () => {
    const sensors = [
      'Linear Acceleration',
      'LSM6DSO Accelerometer Uncalibrated',
      'LSM6DSO Accelerometer',
      'Light',
    ];
    const { phone, connection, sent } = await showing(label(''), { kind: 'tau', sensors });
    const [readings, light] = [
      collect(connection.sensor('accelerometer')),
      collect(connection.sensor('Light')),
    ];
    await phone.send({
      type: 'SensorsDataUpdate',
      sensor: 2,
      timestamp: '5000000',
      values: [0, 1e-4, 9.8],
    });
    await phone.send({ type: 'SensorsDataUpdate', sensor: 3, timestamp: '6000000', values: [40] });
    expect(sent()[0]).to.deep.equal({ type: 'SubscribeToSensor', sensor: 2, intervalMs: 100 });
    expect([readings, light]).to.deep.equal([
      [{ x: 0, y: 1e-4, z: 9.8, timestamp: 5 }],
      [{ values: [40], timestamp: 6 }],
    ]);
  });

  it("turn Android's rotation vector into the W3C's angles", () => {
    const { convert } = findAndroidSensor(['Rotation Vector'], 'orientation');
    const angle = (min, max) => fc.integer({ min, max });
    fc.assert(
      fc.property(angle(1, 359), angle(-179, 179), angle(-89, 89), (alpha, beta, gamma) => {
        fc.pre(Math.abs(beta) !== 90);
        const halves = [beta, gamma, alpha].map((degrees) => (degrees * Math.PI) / 360);
        const [[cx, cy, cz], [sx, sy, sz]] = [halves.map(Math.cos), halves.map(Math.sin)];
        const got = convert([
          sx * cy * cz - cx * sy * sz,
          cx * sy * cz + sx * cy * sz,
          cx * cy * sz + sx * sy * cz,
          cx * cy * cz - sx * sy * sz,
        ]);
        for (const [name, wanted] of Object.entries({ alpha, beta, gamma }))
          expect(got[name]).to.be.closeTo(wanted, 1e-6);
      }),
    );
  });

  it('complete, and say why, when one is missing or denied', async () => {
    const { phone, connection } = await showing(label(''), { sensors: ['location'] });
    const streams = ['gyroscope', 'location'].map((name) => collect(connection.sensor(name)));
    const errors = collect(connection.clientError$);
    await turns();
    await phone.sense('location', 'denied');
    expect(errors.map(({ id, code }) => [id, code])).to.deep.equal([
      ['gyroscope', 'sensor-missing'],
      ['location', 'sensor-denied'],
    ]);
    expect(streams.map(({ done }) => done)).to.deep.equal([true, true]);
  });
});
