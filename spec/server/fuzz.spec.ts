import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { decodeClientMessage } from '../../lib/protocol/session';
import { clientFramer, serverFramer } from '../../lib/protocol/tau/framing';
import { browserClient, CARRIERS, DEVICE, rawBrowser, rawTau, tauClient } from '../support/clients';
import { recording } from '../support/recordings';
import { start } from '../support/server';
import { until } from '../support/wait';

const VALUES = ['Bool', 'Int', 'FloatPoint', 'Text', 'Point'].flatMap((kind) => [
  `${kind}Value`,
  `${kind}ValueInfoAutoUpdate`,
]);
const type = fc.constantFrom(
  ...VALUES,
  ...'ClientDeviceInfo ButtonClick LayoutRefreshed LayoutSheetSwitched ServerRequestProcessingError ImageUpdated LayoutElementPositionInfo'.split(
    ' ',
  ),
  ...'LayoutElementImgSizeInfo SensorsDataUpdate HeartbeatResponse Hold Answer SensorError Hello Ack Ping constructor'.split(
    ' ',
  ),
);
const id = fc.constantFrom(
  ...'b t n c s o k p i two k/red s/more p/up o/"a" #1 #question-1 #question-1/yes __proto__ toString'.split(
    ' ',
  ),
  '',
);
const scalar = fc.oneof(
  fc.integer({ min: -2, max: 300 }),
  fc.double(),
  fc.boolean(),
  fc.string({ unit: 'binary' }),
  fc.constantFrom('a', '#aabbcc', '1 2 3 4', '0\n1\n2'),
);
const anything = fc.oneof(
  scalar,
  fc.jsonValue(),
  fc.record({ x: fc.double({ min: -2, max: 2 }), y: scalar }),
);
const small = fc.nat(3);

const jsonPacket = fc
  .record({
    type,
    id,
    value: anything,
    edit: small,
    frame: small,
    sensor: small,
    phase: fc.constantFrom('down', 'still', 'up'),
    yes: fc.boolean(),
    message: fc.string(),
    values: fc.array(fc.double()),
    timestamp: fc.constant('1'),
    reason: fc.constant('denied'),
    width: scalar,
    height: scalar,
  })
  .map((packet) => JSON.stringify(packet));
const tauPacket = fc.tuple(type, id, scalar).map((fields) => `${fields.join(';')}\0`);
const noise = fc.uint8Array().map((bytes) => Buffer.from(bytes));

describe('fuzzing', function () {
  this.timeout(120_000);

  const expectDecoded = ({ left, right }) =>
    left ? expect(left).to.be.instanceOf(tau.TauError) : expect(right).to.have.property('type');

  it("never makes a decoder of clients' packets throw", () => {
    const frame = clientFramer(() => Infinity, expectDecoded);
    fc.assert(
      fc.property(fc.oneof(tauPacket, noise), (input) => frame(Buffer.from(input))),
      { numRuns: 2000 },
    );
    fc.assert(
      fc.property(
        fc.oneof(jsonPacket, fc.json(), fc.string()),
        (text) => void expectDecoded(decodeClientMessage(text)),
      ),
      { numRuns: 2000 },
    );
    expectDecoded(
      decodeClientMessage(
        `{"type":"TextValue","id":"t","value":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
      ),
    );
  });

  it("never makes the decoder of servers' packets throw", () => {
    const original = recording('every-packet')[0].server;
    const damage = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 12,
    });
    fc.assert(
      fc.property(damage, (changes) => {
        const bytes = Buffer.from(original);
        for (const [at, byte] of changes) bytes[at] = byte;
        serverFramer(1e6, expectDecoded)(bytes);
      }),
      { numRuns: 1000 },
    );
  });

  it('never disturbs another client of a live server, or makes the program fail', async () => {
    const server = await start(
      (connection) => {
        const count$ = new BehaviorSubject(0);
        const inputs = [
          tau.textInput({ id: 't', maxLength: 9 }),
          tau.numberInput({ id: 'n', min: 0 }),
          tau.checkbox({ id: 'c', enabled: false }),
          tau.slider({ id: 's' }),
          tau.select({ id: 'o', options: ['a', 1] }),
          tau.colorInput({ id: 'k' }),
          tau.pad({ id: 'p', spring: true }),
        ];
        const first = tau.column(
          tau.button({ id: 'b', note: count$, onClick: () => count$.next(count$.value + 1) }),
          tau.image({ id: 'i' }),
          ...inputs,
        );
        const ui = connection.show(
          tau.layout({ tabs: true }, tau.page('one', first), tau.page('two', tau.label(''))),
        );
        ui.held('b').subscribe();
        ui.value('s').subscribe((value) => value > 50 && void connection.confirm('Sure?'));
        void ui.read('t');
        connection.clientError$.subscribe();
        return connection.sensor('gyroscope');
      },
      { heartbeatMs: 60_000 },
    );
    const bystanders = [
      await tauClient(server.tauPort),
      ...(await Promise.all(
        Object.values(CARRIERS).map((each) => browserClient(server.port, {}, each)),
      )),
    ];
    let round = 0;

    const device = { ...DEVICE, sensors: ['gyroscope'] };
    const session = (packet) =>
      fc.array(fc.oneof({ arbitrary: packet, weight: 30 }, noise), { maxLength: 60, size: 'max' });
    await fc.assert(
      fc.asyncProperty(
        session(tauPacket),
        session(jsonPacket),
        fc.nat(9),
        noise,
        async (bytes, messages, manners, raw) => {
          const socket = await rawTau(server.tauPort, manners ? device : null);
          const page = await rawBrowser(server.port, manners ? { device } : null);
          const poller = await rawBrowser(server.port, manners ? { device } : null, {
            scheme: 'http',
          });
          socket.socket.end(Buffer.concat(bytes.map((each) => Buffer.from(each))));
          for (const message of messages) [page, poller].forEach(({ ws }) => ws.send(message));
          if (manners === 1)
            await poller.ws.ask({ 'tau-send': ++poller.ws.sends }, raw).catch(() => {});
          poller.ws.close(1000);
          if (manners === 1) page.ws._socket.end(raw);
          else page.ws.close(1000);
          await until(() => socket.isClosed && page.closeCode && poller.closeCode);
          round++;
          for (const client of bystanders) client.click('b');
          await until(() => bystanders.every((client) => client.note('b') === String(round)));
        },
      ),
      { numRuns: 100 },
    );
    expect([
      'bad-packet',
      'unknown-packet',
      'refused-input',
      'refused-peer',
      'sensor-denied',
      'sensor-missing',
      'sensor-needs-https',
    ]).to.include.members([...new Set(server.codes())]);
    expect(server.codes()).to.include('refused-input');
  });
});
