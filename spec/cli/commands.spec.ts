import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { execute } from '../../lib/cli/run/execute';
import { tempFolder } from '../support/hooks';
import { fileWith, isRunning, panelFrom, running } from '../support/run';
import { until } from '../support/wait';

const go = (run, more) => ({ type: 'button', id: 'go', note: 'Go', run, ...more });
const typed = { type: 'textInput', id: 'in', value: { bind: 'in' } };
const told = (phone, text) =>
  until(() => expect(`${phone.toasts}\n${phone.text()}`).to.include(text));
/** Starts a child that outlives a plain kill of its parent. */
const WITH_CHILD = 'sleep 60 & echo $! > child; wait';

describe('a command', () => {
  it('gets what a user typed as one argument or variable, which no shell reads', async () => {
    const list = go(['sh', '-c', 'printf "%s|" "$@" > list', 'sh', { bind: 'in' }, 3]);
    const text = go('printf %s "$IN" > text', { id: 'text', env: { IN: { bind: 'in' } } });
    const { phone, read, pathOf } = await panelFrom({ show: [typed, list, text] });
    const ada = await phone();
    const value = `a b; touch made "$(touch made)" * '`;
    await ada.type('in', value);
    await ada.click('go');
    await ada.click('text');
    await until(() => read('list') === `${value}|3|` && read('text') === value);
    expect(existsSync(pathOf('made'))).to.equal(false);
    await told(ada, 'Go: Done.');
  });

  it('refuses a value that starts with a dash, unless -- comes before it', async () => {
    const show = [
      typed,
      go(['touch', { bind: 'in' }]),
      go(['touch', '--', { bind: 'in' }], { id: 'safe' }),
    ];
    const { phone, pathOf } = await panelFrom({ show });
    const ada = await phone();
    await ada.click('go');
    await told(ada, '"in" has no value.');
    await ada.type('in', '-c');
    await ada.click('go');
    await told(ada, '"-c" starts with a dash');
    await ada.click('safe');
    await until(() => existsSync(pathOf('-c')));
  });

  it('shows its output and how it ended', async () => {
    const ada = await (await panelFrom({ show: go('echo out; echo err >&2; exit 4') })).phone();
    await ada.click('go');
    await told(ada, 'It ended with code 4.');
    expect(ada.dialog).to.equal('Go');
    expect(ada.text()).to.include('out').and.include('err');
  });

  it('shows only a failure if it is quiet', async () => {
    const show = [
      go('echo a; touch done', { quiet: true }),
      go(['false'], { id: 'no', quiet: true }),
    ];
    const { phone, pathOf } = await panelFrom({ show });
    const ada = await phone();
    await ada.click('go');
    await until(() => existsSync(pathOf('done')));
    await ada.click('no');
    await until(() => expect(ada.toasts).to.deep.equal(['Go: It ended with code 1.']));
    expect(ada.dialog).to.equal(undefined);
  });

  it('names a missing program', async () => {
    const ada = await (await panelFrom({ show: go(['no-such-program']) })).phone();
    await ada.click('go');
    await told(ada, 'It could not start: there is no program "no-such-program".');
  });

  it('runs once for all phones, and another phone can stop it with its children', async () => {
    const { phone, read } = await panelFrom({ show: go(`echo x >> runs; ${WITH_CHILD}`) });
    const [ada, bob] = [await phone(), await phone()];
    await ada.click('go');
    await bob.click('go');
    await until(() => bob.dialog && ada.dialog && read('child'));
    await bob.click('Stop');
    await told(ada, 'It was stopped.');
    expect(read('runs')).to.equal('x\n');
    expect(isRunning(read('child'))).to.equal(false);
  });

  it('is killed at its time limit, also if it ignores the signal', async () => {
    const { phone, read } = await panelFrom({
      show: go(`trap '' TERM; ${WITH_CHILD}`, { timeoutMs: 500 }),
    });
    const ada = await phone();
    await ada.click('go');
    await told(ada, 'It was stopped after 0.5 s, its time limit.');
    await until(() => !isRunning(read('child')));
  });

  it('does not end what it has left running, however much that prints', async () => {
    const folder = tempFolder();
    const run =
      '(until [ -e go ] || [ ! -d "$PWD" ]; do sleep 0.05; done; head -c 3000000 /dev/zero && touch done) &';
    const command = { run, env: {}, folder, timeoutMs: 10_000 };
    const { signal } = new AbortController();
    expect(await execute({ command, signal, maxMebibytes: 1, take() {} })).to.equal(undefined);
    writeFileSync(join(folder, 'go'), '');
    await until(() => existsSync(join(folder, 'done')));
  });

  it('is ended if its output is endless', async () => {
    const ada = await (await panelFrom({ show: go(['yes', 'y'.repeat(200)]) })).phone();
    await ada.click('go');
    await told(ada, 'it printed more than 256 MiB');
  });

  it("gets its row's item, and polls run again after it", async () => {
    const { phone, pathOf } = await panelFrom({
      poll: { files: { run: 'touch b; ls | grep -v yaml', read: 'lines', everyMs: 1e6 } },
      show: { type: 'list', items: { bind: 'files' }, row: go(['mv', { item: '.' }, 'moved']) },
    });
    const ada = await phone();
    await until(() => ada.rows().length === 1);
    await ada.row('b').click('go');
    await until(() => expect(ada.rows()).to.deep.equal(['b', 'moved']));
    expect(existsSync(pathOf('moved'))).to.equal(true);
  });

  it("gets a toggle's new value, and puts the toggle back if it fails", async () => {
    const toggle = {
      type: 'toggle',
      id: 't',
      value: { bind: 'on' },
      run: ['test', { event: 'value' }, '=', 'true'],
    };
    const { phone, valueOf } = await panelFrom({ state: { on: false }, show: toggle });
    const ada = await phone();
    await ada.click('t');
    await told(ada, 'Done.');
    await ada.click('t');
    await told(ada, 'It ended with code 1.');
    await until(() => valueOf('on') === true && ada.value('t') === true);
  });

  it('puts back a toggle that has no key too', async () => {
    const ada = await (
      await panelFrom({ show: { type: 'toggle', note: 'Fan', run: ['false'] } })
    ).phone();
    await ada.click('Fan');
    await told(ada, 'Fan: It ended with code 1.');
    await until(() => ada.value('Fan') === false);
  });

  it("gets a form's fields, and the form is saved only if it succeeds", async () => {
    const form = { type: 'form', value: { bind: 'f' }, run: ['mkdir', { field: 'name' }] };
    const { phone, valueOf, pathOf } = await panelFrom({ state: { f: { name: '' } }, show: form });
    const ada = await phone();
    await ada.type('name', '-p');
    await ada.click('Save');
    await told(ada, 'starts with a dash');
    expect(valueOf('f')).to.deep.equal({ name: '' });
    await ada.type('name', 'new');
    await ada.click('Save');
    await until(() => valueOf('f').name === 'new');
    expect(existsSync(pathOf('new'))).to.equal(true);
  });

  it('is not there for a guest, unless the file gives guests a layout', async () => {
    const { phone, pathOf } = await panelFrom({
      show: go(['touch', 'owner']),
      roles: { guest: null, helper: go(['touch', 'helper']) },
    });
    const [guest, helper] = [await phone({ role: 'guest' }), await phone({ role: 'helper' })];
    await guest.send({ type: 'ButtonClick', id: 'go' });
    await helper.click('go');
    await told(helper, 'Done.');
    expect(guest.errors.map(({ code }) => code)).to.deep.equal(['refused-input']);
    expect(existsSync(pathOf('owner'))).to.equal(false);
  });
});

describe('a poll', () => {
  it('reads text, a number, lines, a table and JSON', async () => {
    const poll = (read, text) => ({ run: ['printf', text], read });
    const { valueOf } = await panelFrom({
      poll: {
        a: poll('text', 'a b\\n'),
        b: poll('number', ' 42%%\\n'),
        c: poll('lines', 'a\\r\\n\\nb'),
        d: poll('json', '{"n": NaN}'),
        e: poll('json-lines', '1\\n[2]\\n'),
        f: poll('table', ' PID  ID NAME\\n   7 007 a  b\\n'),
      },
    });
    const expected = {
      a: 'a b',
      b: 42,
      c: ['a', 'b'],
      d: { n: null },
      e: [1, [2]],
      f: [{ PID: 7, ID: '007', NAME: 'a  b' }],
    };
    for (const [key, value] of Object.entries(expected))
      await until(() => expect(valueOf(key), key).to.deep.equal(value));
  });

  it('that fails shows no reading and why, until it works again', async () => {
    const { phone, pathOf, stderr } = await panelFrom({
      poll: { temp: { run: ['cat', 'sensor'], read: 'number', everyMs: 20 } },
      show: { type: 'readout', id: 'r', value: { bind: 'temp' } },
    });
    const ada = await phone();
    for (const [spoil, why] of [
      [() => rmSync(pathOf('sensor')), 'It ended with code 1: cat: sensor: No such file'],
      [() => writeFileSync(pathOf('sensor'), '1,5'), 'It printed "1,5", which is not a number'],
    ]) {
      writeFileSync(pathOf('sensor'), '21');
      await until(() => ada.value('r') === 21 && !ada.text().includes('no reading'));
      spoil();
      await until(() => expect(stderr()).to.include(why));
      await until(
        () => ada.value('r') === undefined && ada.text().includes(`temp has no reading. ${why}`),
      );
    }
  });

  it('is ended if its output is endless', async () => {
    const { stderr } = await panelFrom({ poll: { y: { run: ['yes'] } } });
    await until(() => expect(stderr()).to.include('it printed more than 4 MiB'));
  });
});

describe("saving a panel's file", () => {
  it('changes the open panels, keeps their values, and keeps the last good one', async () => {
    const text = (note) =>
      `state: { n: 1 }\nshow: [{ type: slider, id: s, note: ${note}, value: { bind: n } }]`;
    const file = fileWith(text('One'));
    const program = await running([file]);
    const phone = await program.phone();
    phone.send({ type: 'IntValueInfoAutoUpdate', id: 's', value: 7 });
    writeFileSync(file, text('Two, mxa: 1'));
    await program.said(`${file}:2:`);
    await until(() => expect(phone.ofType('Toast')[0].note).to.include('Did you mean "max"?'));
    expect(phone.note('s')).to.equal('One');
    writeFileSync(file, text('Three'));
    await until(() => phone.note('s') === 'Three');
    expect(phone.value('s')).to.equal(7);
    program.child.kill('SIGINT');
    expect(await program.exited).to.equal(0);
  });
});
