import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { Talk } from '../../lib/cli/run/talk';
import { Uploads } from '../../lib/cli/run/uploads';
import { makeCertificate } from '../../lib/transport/certificate';
import { openPage } from '../support/browser';
import { browserClient } from '../support/clients';
import { cleanUp, tempFolder } from '../support/hooks';
import { LOOPBACK, ROOT } from '../support/program';
import { startRedis } from '../support/redis';
import {
  captureStderr,
  fileWith,
  isRunning,
  panelFrom,
  panelWith,
  running,
  rxTau,
} from '../support/run';
import { until } from '../support/wait';

const python = (code, ...flags) => running([...flags, '--', 'python3', fileWith(code, 'kiln.py')]);

describe('rx-tau run', () => {
  it('talks to a Python program that does not flush, and exits with its code', async () => {
    const program = await python(`
import json, sys
print(json.dumps({"show": [{"type": "button", "id": "go"}, {"type": "label", "id": "n", "note": {"bind": "n"}}]}))
for line in sys.stdin:
    event = json.loads(line)
    if event["event"] == "click":
        if event["id"] == "go" and "seen" in dir(): sys.exit(3)
        seen = True
        print(json.dumps({"set": {"n": event["role"] + " °C"}}, ensure_ascii=False))
`);
    expect(program.output)
      .to.match(/^ {2}kiln$/m)
      .and.match(/Pairing code +\d{6}/);
    const phone = await program.phone();
    await until(() => phone.node('go'));
    phone.click('go');
    await until(() => phone.note('n') === 'owner °C');
    phone.click('go');
    expect(await program.exited).to.equal(3);
    expect(JSON.stringify([phone.packets, phone.bye])).to.include('The program ended with code 3.');
  });

  it('shows what any program prints, to owners alone', async () => {
    const script = `echo built; echo '{"level": 30}'; echo warned >&2; sleep 60`;
    const program = await running(['--role', 'guest', '--', 'sh', '-c', script]);
    const phone = await program.phone();
    const lines = () => phone.screen.layout.pages[0].root.children[0].items;
    await until(() => expect(lines()).to.have.members(['built', '{"level": 30}', 'warned']));
    await program.said('built\n');
    const guest = await program.phone(/As guest +(\S+)/.exec(program.output)[1]);
    expect(guest.text()).to.equal('There is nothing here for you yet.');
  });

  it('passes a signal to the program, and ends its children', async () => {
    const script = `trap 'echo cooled; exit 7' INT; sleep 60 & echo "child $!"; wait`;
    const program = await running(['--', 'sh', '-c', script]);
    const [, pid] = await until(() => /child (\d+)/.exec(program.output));
    program.child.kill('SIGINT');
    expect(await program.exited).to.equal(7);
    expect(program.output).to.include('cooled');
    await until(() => !isRunning(pid));
  });

  it('is started by a program, answers wrong lines, and ends with its stdin', async () => {
    const program = await running(['-']);
    program.write({ show: { type: 'gauge', id: 'g', value: { bind: 't' } } });
    program.write({ show: [{ type: 'slidr' }] });
    const phone = await program.phone();
    await until(() => phone.node('g'));
    program.write({ set: { t: 'hot' } });
    program.write({ set: { t: 4 } });
    await until(() => phone.value('g') === 4 && program.events('error').length === 2);

    const [first, second] = program.events('error');
    expect(first).to.include({ line: 2, path: 'show[0].type' });
    expect(second).to.include({ line: 3 });
    expect(second.message).to.include('its value must be a number, not "hot"');
    expect(program.output).to.include(
      'rx-tau: line 2: show[0].type: There is no type "slidr". Did you mean "slider"?',
    );
    expect(program.events()[0]).to.include({ event: 'ready', version: 1, url: program.url });
    program.child.stdin.end();
    expect(await program.exited).to.equal(0);
    expect(program.events('leave')).to.have.length(1);
  });

  it('takes the layout from a file and the values from a program, and keeps chosen keys', async () => {
    const file = fileWith(
      'state: { n: 1 }\nkeep: [n]\nshow: [{ type: slider, id: s, value: { bind: n } }]',
    );
    const first = await running([file, '-']);
    const phone = await first.phone();
    expect(phone.value('s')).to.equal(1);
    first.write({ set: { n: 42 } });
    await until(() => phone.value('s') === 42);
    first.child.stdin.end();
    expect(await first.exited).to.equal(0);
    expect(JSON.parse(readFileSync(file.replace('.yaml', '.state.json'))).values).to.deep.equal({
      n: 42,
    });

    const second = await running([file, '-']);
    expect((await until(() => second.events('ready')[0])).state).to.deep.equal({ n: 42 });
    expect((await second.phone()).value('s')).to.equal(42);
  });

  it('raises the alarms of lines and polls, posts them, and tells who acknowledged', async () => {
    const posts = [];
    const ntfy = createServer(async (request, response) => {
      posts.push(`${request.headers.authorization}: ${await text(request)}`);
      response.end();
    });
    await once(ntfy.listen(0, '127.0.0.1'), 'listening');
    cleanUp(() => (ntfy.closeAllConnections(), ntfy.close()));
    const poll = {
      full: { run: ['echo', 'It is full'], alarm: 'Disk' },
      fine: { run: ['true'], alarm: 'Fine' },
    };
    const topic = `http://127.0.0.1:${ntfy.address().port}/topic`;
    const env = { ...process.env, NTFY_TOKEN: 'tk_test' };
    const program = await running([fileWith({ poll }), '--ntfy', topic, '-'], { env });
    program.write({ alarm: 'Kiln', note: 'It is hot' });
    program.write({ alarm: 'Door', note: 'It is open', roles: ['nobody'] });
    await until(() =>
      expect(posts).to.have.members(['Bearer tk_test: It is full', 'Bearer tk_test: It is hot']),
    );
    await program.said('line 2: alarm: In the alarm "Door", there is no role "nobody"');

    const page = await openPage(program.url);
    // A bar that has only just come takes no tap.
    const tap = () =>
      page.getByRole('button', { name: 'Acknowledge' }).first().tap({ timeout: 1000 });
    const event = await until(async () => program.events('acknowledge')[0] ?? (await tap()));
    expect(event.alarm).to.be.oneOf(['Kiln', 'Disk']);
    expect(event.name).to.include('Chrom');
    expect(event).to.include({ role: 'owner', connection: program.events('join')[0].connection });
  });

  it('says that an alarm was not posted, but nothing of what a client does wrong', async () => {
    const ntfy = createServer((_, response) => response.writeHead(403).end());
    await once(ntfy.listen(0, '127.0.0.1'), 'listening');
    cleanUp(() => (ntfy.closeAllConnections(), ntfy.close()));
    const program = await running(['--ntfy', `http://127.0.0.1:${ntfy.address().port}/kiln`, '-']);
    const phone = await program.phone();
    phone.click('nothing');
    program.write({ toast: 'Seen' });
    await until(() => phone.ofType('Toast')[0]);
    program.write({ alarm: 'Kiln', note: 'It is hot' });
    await program.said('rx-tau: The alarm "Kiln" was not posted to ntfy');
    expect(program.output.match(/^rx-tau: /gm)).to.have.length(1);
  });

  it('shows the devices that have paired, and hands over an upload until it ends', async () => {
    const program = await running(['-']);
    program.write({ show: [{ type: 'fileInput' }, { type: 'devices' }] });
    const page = await openPage(program.url);
    await page.getByText('Invite').first().waitFor();
    const file = { name: 'plan.txt', mimeType: 'text/plain', buffer: Buffer.from('Cone 6') };
    await page.locator('input[type=file]').setInputFiles(file);
    const { path } = await until(() => program.events('file')[0]);
    expect(readFileSync(path, 'utf8')).to.equal('Cone 6');
    program.child.stdin.end();
    await program.exited;
    expect(existsSync(path)).to.equal(false);
  });

  it('takes a certificate, a public address and Redis from its flags', async () => {
    const { cert, key } = await makeCertificate(['127.0.0.1']);
    const redis = await startRedis();
    const tls = ['--cert', fileWith(cert), '--cert-key', fileWith(key)];
    const store = ['--name', 'Kiln', '--store', redis.url, '--keep', 'n'];
    const program = await running([...tls, ...store, '-']);
    const secret = /key=([\w-]+)/.exec(program.url)[1];
    await browserClient(program.port, { key: secret }, { scheme: 'wss', ca: cert });
    program.write({ set: { n: 5 } });
    program.child.stdin.end();
    expect(await program.exited).to.equal(0);

    const next = await running([...store, '--url', 'https://kiln.example/', '-']);
    const { state, url } = await until(() => next.events('ready')[0]);
    expect(state).to.deep.equal({ n: 5 });
    expect(url).to.equal(`https://kiln.example/#key=${secret}`);
  });

  it('says why it cannot start', async () => {
    const cases = [
      [[], 1, 'run needs a file, or -, or a program after --.'],
      [['kiln.py'], 1, 'A program goes after --'],
      [['--role', 'guest', '--no-pairing', '-'], 1, 'there can be no roles'],
      [[join(tempFolder(), 'none.yaml')], 1, 'there is no such file'],
      [['--', 'no-such-program'], 127, 'there is no program "no-such-program"'],
    ];
    for (const [args, code, said] of cases) {
      const program = rxTau(['run', ...LOOPBACK, ...args]);
      expect(await program.exited, said).to.equal(code);
      expect(program.output).to.include(said).and.not.include('    at ');
    }
  }).timeout(60_000);

  it('checks a file, and runs nothing', async () => {
    const mark = join(tempFolder(), 'ran');
    const good = fileWith({ poll: { p: { run: ['touch', mark] } }, show: 'Hi' }, 'good.json');
    const bad = fileWith('show:\n  - type: slider\n    mxa: 3\n');
    const program = rxTau(['check', good, bad]);
    expect(await program.exited).to.equal(1);
    expect(program.output).to.include(`${good}: no faults`).and.include(`${bad}:3:5: show[0].mxa:`);
    expect(existsSync(mark)).to.equal(false);
  });

  it("tells its own lines from a program's other JSON, and from JSON with an indent", async () => {
    const stderr = captureStderr();
    const { panel, phone } = panelWith();
    const terminal = new PassThrough();
    const lines =
      '{"version": "1.2"}\n{\n  "show": "Hi"\n}\n{"role": "guest", "show": "Hi"}\n{"other": 1}\n';
    await new Talk(panel, new PassThrough()).listen(new PassThrough().end(lines), terminal);
    expect(String(terminal.read())).to.equal('{"version": "1.2"}\n{\n  "show": "Hi"\n}\n');
    expect(stderr()).to.match(
      /^rx-tau: line 3: Each object must be whole.*\nrx-tau: line 6: other: .*\n$/,
    );
    expect((await phone({ role: 'guest' })).text()).to.equal('Hi');
  });

  it('holds a bounded number of events for a program that does not read, and says so', async () => {
    captureStderr();
    const { panel, phone } = panelWith({ show: { type: 'button', id: 'go' } });
    const events = new PassThrough();
    const talk = new Talk(panel, events);
    const ada = await phone();
    for (let at = 0; at < 5000; at++) talk.send({ event: 'change', value: 'x'.repeat(1000) });
    expect(events.writableLength).to.be.below(1.01 * 2 ** 20);
    await ada.click('go');
    expect(ada.toasts).to.deep.equal(['The program is not listening, so it was not told.']);

    talk.send({ event: 'hold', id: 'jog', value: false });
    talk.send({ event: 'change', id: 'stick', value: { x: 0, y: 0 } });

    let read = '';
    events.on('data', (text) => (read += text));
    await until(() => /\d+ events were dropped/.test(read));
    expect(read).not.to.include('"click"');
    expect(read.match(/jog|stick/g)).to.deep.equal(['jog', 'stick']);
  });

  it('takes uploads after the system has emptied its temporary folder', async () => {
    const [uploads, folder, { TMPDIR }] = [new Uploads(), tempFolder(), process.env];
    process.env.TMPDIR = folder;
    cleanUp(() => (TMPDIR ? (process.env.TMPDIR = TMPDIR) : delete process.env.TMPDIR));
    const save = (text) => uploads.save({ name: 'plan.txt', stream: Readable.from([text]) });
    await save('First');
    for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
    expect(readFileSync(await save('Second'), 'utf8')).to.equal('Second');
    await uploads.close();
    expect(readdirSync(folder)).to.deep.equal([]);
  });
});

describe("the manual's page on rx-tau run", () => {
  const sample = (language) =>
    new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(
      readFileSync(join(ROOT, 'docs/run.md'), 'utf8'),
    )[1];

  it('has a Python program that works', async () => {
    const program = await python(sample('python'));
    const phone = await program.phone();
    await until(() => phone.node('stop'));
    phone.click('stop');
    await until(() => expect(phone.ofType('Toast')[0].note).to.equal('Stopped'));
  });

  it('has a file that works', async () => {
    const ada = await (await panelFrom(sample('yaml'))).phone();
    await ada.click('Size');
    await until(() => ada.value('Disk') >= 0 && ada.text().includes('Done.'));
  });
});
