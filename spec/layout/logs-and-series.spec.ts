import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { BehaviorSubject, defer, of, ReplaySubject, Subject } from 'rxjs';
import { chart, log, stack, table } from '../../lib';
import { browserClient } from '../support/clients';
import { showing } from '../support/phone';
import { start } from '../support/server';
import { turns, until } from '../support/wait';

const at = (timestamp, value) => ({ timestamp, value });

describe("A chart's line", () => {
  async function showLine(keep?) {
    const points$ = new Subject();
    const content = chart({ id: 'c', series: { A: points$ }, unit: 'V', keep });
    const [browser, tau] = [await showing(content), await showing(content, { kind: 'tau' })];
    async function after(...points) {
      points.forEach((point) => points$.next(point));
      await turns();
      return [browser.phone.series('c').A, tau.phone.text()];
    }
    return { after, errors: browser.phone.errors };
  }

  it('has a gap for each kind of no reading, and then no value in the legend', async () => {
    const { after, errors } = await showLine();
    expect(await after(1, null, NaN, undefined)).to.deep.equal([[1, NaN, NaN, NaN], 'A: –']);
    expect(await after([at(1, Infinity), at(2, 7)])).to.deep.equal([[NaN, 7], 'A: 7 V']);
    expect(errors).to.deep.equal([]);
  });

  it('shows the newest point by time, and forgets the oldest', async () => {
    const { after } = await showLine(3);
    expect(await after(at(9, 9), at(1, 1))).to.deep.equal([[1, 9], 'A: 9 V']);
    expect(await after(at(3, 3), at(2, 2), at(0, 0))).to.deep.equal([[2, 3, 9], 'A: 9 V']);
  });

  it('is replaced by an array, and cleared by an empty one', async () => {
    const { after } = await showLine(3);
    await after(5, 6);
    expect(await after([at(2, 2), at(1, 1)])).to.deep.equal([[1, 2], 'A: 2 V']);
    expect(await after([1, 2, 3, 4], 5)).to.deep.equal([[3, 4, 5], 'A: 5 V']);
    expect(await after([])).to.deep.equal([[], 'A: –']);
  });

  it('leaves out, and reports, what is no point', async () => {
    const { after, errors } = await showLine();
    const wrong = ['7', at(NaN, 1), at(1e300, 1), { timestamp: 1, vlaue: 1 }, [2, 'x']];
    expect(await after(1, ...wrong)).to.deep.equal([[1], 'A: 1 V']);
    expect(errors.map(({ code }) => code)).to.deep.equal(wrong.map(() => 'bad-value'));
    expect(errors[0].message).to.include('not "7"');
  });
});

describe('A log', () => {
  it("shows a child process's output, as plain text to tests and to TAU", async () => {
    const script = String.raw`process.stdin.once('data', () => process.stdout.write('\x1b[32mok\x1b[0m\n10%\r50%'))`;
    const child = spawn(process.execPath, ['-e', script]);
    const content = log({ id: 'l', lines: child.stdout });
    const [browser, tau] = [await showing(content), await showing(content, { kind: 'tau' })];
    child.stdin.end('go');
    await browser.phone.waitFor(() => browser.phone.lines('l').length === 2, { timeoutMs: 15_000 });
    await turns();
    expect(browser.phone.lines('l')).to.deep.equal(['ok', '50%']);
    expect(tau.phone.text().trim()).to.equal('ok\n50%');
  });

  it('joins the strings of a Readable, with one listener for all phones', async () => {
    const stream = new PassThrough({ encoding: 'utf8' });
    const phones = [];
    while (phones.length < 2) phones.push((await showing(log({ id: 'l', lines: stream }))).phone);
    for (const piece of ['ha', 'lf\nnext']) {
      stream.write(piece);
      await turns();
    }
    expect(phones[1].lines('l')).to.deep.equal(['half', 'next']);
    expect(stream.listenerCount('data')).to.equal(1);
  });

  it('reads a child process while no phone is there, and shows a later one its last lines', async () => {
    const script = 'for (let n = 1; n <= 50000; n++) console.log(`line ${n}`)';
    const child = spawn(process.execPath, ['-e', script]);
    const content = log({ id: 'l', lines: child.stdout, keep: 2 });
    await once(child, 'close');
    const { phone } = await showing(content);
    expect(phone.lines('l')).to.deep.equal(['line 49999', 'line 50000']);
  });

  it("reports a Readable's error, also one from before the first phone, and keeps its lines", async () => {
    const stream = new PassThrough();
    const content = log({ id: 'l', lines: stream });
    stream.write('last words\n');
    await turns();
    const warned = once(process, 'warning');
    stream.destroy(new Error('broken pipe'));
    expect((await warned)[0].message).to.include('broken pipe');
    const { phone, codes } = await showing(content);
    expect(phone.lines('l')).to.deep.equal(['last words']);
    expect(codes()).to.deep.equal(['binding-failed']);
  });

  it('gives a late phone lines that its ReplaySubject has forgotten', async () => {
    const lines = new ReplaySubject(3);
    log({ lines });
    for (const byte of Buffer.from('one\ntwo\n')) lines.next(Buffer.of(byte));
    const { phone } = await showing(log({ id: 'l', lines }));
    expect(phone.lines('l')).to.deep.equal(['one', 'two']);
  });

  it('subscribes to a cold source for each phone', async () => {
    let visitors = 0;
    const content = log({ id: 'l', lines: defer(() => of(++visitors)) });
    await showing(content);
    expect((await showing(content)).phone.lines('l')).to.deep.equal(['2']);
  });

  it("takes another realm's bytes, as Buffers are under Jest", async () => {
    const lines = new BehaviorSubject(runInNewContext('new Uint8Array([111, 107])'));
    const { phone } = await showing(log({ id: 'log', lines }));
    expect(phone.lines('log')).to.deep.equal(['ok']);
  });

  it('reads a Subject once, and shows each phone the lines from when it came', async () => {
    const lines$ = new Subject();
    const content = log({ id: 'l', lines: lines$ });
    const early = await showing(content);
    lines$.next(Buffer.from('one\ntw'));
    const late = await showing(content);
    for (const each of [Buffer.from('o'), 3, {}]) lines$.next(each);
    await turns();
    expect(early.phone.lines('l')).to.deep.equal(['one', 'two', '3']);
    expect(late.phone.lines('l')).to.deep.equal(['two', '3']);
    expect(late.codes()).to.deep.equal(['bad-value']);
    expect(lines$.observers).to.have.length(1);
    for (const { phone } of [early, late]) await phone.close();
    expect(lines$.observed).to.equal(false);
  });
});

describe('A log or series', () => {
  it("stays when its table's cell is built again", async () => {
    const [items, n$] = [new BehaviorSubject([{ name: 'a' }]), new Subject()];
    const columns = [
      { title: 'Log', cell: ({ name }) => log({ note: name, lines: n$ }) },
      { title: 'Chart', cell: ({ name }) => chart({ note: `${name}!`, series: { A: n$ } }) },
    ];
    const { phone } = await showing(table({ items, key: () => 1, columns }));
    n$.next(1);
    items.next([{ name: 'b' }]);
    n$.next(2);
    await turns();
    expect([phone.lines('b'), phone.series('b!')]).to.deep.equal([['1', '2'], { A: [1, 2] }]);
  });

  it('has no gaps, colours or drops for a client that has not asked for them', async () => {
    const [points$, bytes$] = [new BehaviorSubject(null), new BehaviorSubject('\x1b[1mstart')];
    const content = stack(
      chart({ id: 'c', series: { A: points$ } }),
      log({ id: 'l', lines: bytes$ }),
    );
    const server = await start((connection) => connection.show(content));
    const client = await browserClient(server.port);
    const held = () => [client.node('c').children[0].items, client.node('l').items];
    expect(held()).to.deep.equal([[], ['start']]);
    points$.next([at(2, 2), at(3, NaN)]);
    bytes$.next(Buffer.from('\x1b[32m10%'));
    await until(() => expect(held()).to.deep.equal([[[2, 2]], ['start', '10%']]));
    points$.next(at(1, 1));
    bytes$.next(Buffer.from('\r50%'));
    await until(() => client.node('l').items[1] === '50%');
    expect(held()[0].flat()).to.deep.equal([1, 1, 2, 2]);
    expect(JSON.stringify(client.packets)).not.to.match(/"drop"|null\]|u001b/);
  });
});
