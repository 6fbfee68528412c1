import fs, { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { form } from '../../lib';
import { fileStore } from '../../lib/store';
import { membersOf } from '../../lib/store/json';
import { tempFolder } from '../support/hooks';
import { showing } from '../support/phone';
import { collect, until } from '../support/wait';
import { opened, refusal, run, stub, virtualTime } from './helpers';

const sample = readFileSync(join(__dirname, '../fixtures/store/version-1.json'), 'utf8');
const increment = (n = 0) => n + 1;

describe('fileStore', () => {
  let path;
  beforeEach(() => (path = join(tempFolder(), 'panel.json')));
  const open = (place = path) => opened(fileStore(place));
  const text = () => readFileSync(path, 'utf8');
  const saved = () => (fs.existsSync(path) ? JSON.parse(text()).values : {});
  const edit = (values) => writeFileSync(path, JSON.stringify({ version: 1, values }));

  describe('format', () => {
    const wide = (text) => Buffer.from(text, 'utf16le');
    const spellings = {
      'as it was written': sample,
      'with a byte-order mark': `\ufeff${sample}`,
      'with CRLF': sample.replaceAll('\n', '\r\n'),
      'in UTF-16LE': wide(`\ufeff${sample}`),
      'in UTF-16BE': wide(`\ufeff${sample}`).swap16(),
      'in UTF-16LE without a mark': wide(sample),
      'in UTF-16BE without a mark': wide(sample).swap16(),
    };
    for (const [how, bytes] of Object.entries(spellings)) {
      it(`opens version 1 ${how}`, async () => {
        writeFileSync(path, bytes);
        const store = await open();
        expect((await store.state('title', t.string, '')).value).to.equal('Küche – 20 °C 🔥');
        expect(await store.update('volume', t.number, increment)).to.equal(63.5);
        expect(text()).to.equal(sample.replace('62.5', '63.5'));
      });
    }

    it('writes version 1, making the folder and the file', async () => {
      path = join(dirname(path), 'new folder', 'panel.json');
      const store = await open(pathToFileURL(path));
      for (const [key, value] of Object.entries(JSON.parse(sample).values)) {
        await store.update(key, t.unknown, () => value);
      }
      await store.close();
      expect(text()).to.equal(sample);
      expect(readdirSync(dirname(path))).to.eql(['panel.json']);
    });

    it('takes a URL of any class', async () => {
      await (await open({ href: pathToFileURL(path).href })).update('n', t.number, increment);
      expect(saved()).to.eql({ n: 1 });
    });

    it('takes an empty file for a new one', async () => {
      writeFileSync(path, '\n');
      expect(await (await open()).update('n', t.number, increment)).to.equal(1);
    });

    it('keeps what it does not know, to the letter', async () => {
      const top = '"__proto__": {"by": "}\\\\"}';
      const values = ['"__proto__": [1,  2]', '"id": 12345678901234567890', '"2": 1.0'];
      writeFileSync(path, `{${top}, "version": 1, "values": {${values}}, "z": 1e999}`);
      await (await open()).update('n', t.number, increment);
      expect(text().split(/,?\n */)).to.eql(
        [
          '{',
          top,
          '"version": 1',
          '"values": {',
          values,
          '"n": 1',
          '}',
          '"z": 1e999',
          '}',
          '',
        ].flat(),
      );
    });

    it('splits any object as JSON.parse does', () => {
      const objects = fc.dictionary(fc.string(), fc.jsonValue());
      const check = (object, indent) => {
        const json = JSON.stringify(object, null, indent);
        const members = membersOf(json).map(([name, text]) => [name, JSON.parse(text)]);
        expect(members).to.eql(Object.entries(JSON.parse(json)));
      };
      fc.assert(fc.property(objects, fc.nat(2), check));
    });

    const unreadable = {
      'on line 3': '{\n"version": 1,\n"values": {"a": 1,}}',
      'not valid JSON': sample.slice(0, 40),
      'version 2, which needs a newer rx-tau': '{"version": 2, "data": []}',
      'not of the form': '{"name": "some-package", "version": "1.0.0"}',
      '"values": {…}': '{"version": 1, "values": []}',
      'version is in quotes': '{"version": "1", "values": {}}',
      '"a" twice': '{"version": 1, "values": {"a": 1, "a": 2}}',
      'save it as UTF-8': Buffer.from('{"version": 1, "values": {"a": "Küche"}}', 'latin1'),
    };
    for (const [words, bytes] of Object.entries(unreadable)) {
      it(`leaves a file alone and says: ${words}`, async () => {
        writeFileSync(path, bytes);
        await refusal(fileStore(path), 'store-unreadable', path, words);
        expect(readFileSync(path)).to.eql(Buffer.from(bytes));
        expect(readdirSync(dirname(path))).to.eql(['panel.json']);
      });
    }

    it('names the file and the key of a value that does not fit', async () => {
      writeFileSync(path, '{"version": 1, "values": {"a": "loud", "b": 1e999}}');
      const store = await open();
      await refusal(store.state('a', t.number, 0), 'store-invalid', path, '"a"', '"loud"');
      await refusal(store.state('b', t.number, 0), 'store-invalid', path, '"b"', 'Infinity');
    });

    it('explains a wrong path', async () => {
      await refusal(fileStore(''), 'bad-option');
      await refusal(fileStore(undefined), 'bad-option');
      const { message } = await refusal(fileStore('redis://:hush@127.0.0.1:1'), 'bad-option');
      expect(message).not.to.include('hush');
      await refusal(fileStore('file:///a%2Fb.json'), 'bad-option', 'a%2Fb.json');
      await refusal(fileStore(new URL('data:,1')), 'bad-option', 'a data: URL');
      await refusal(fileStore(Object.create(null)), 'bad-option');
      fs.mkdirSync(path);
      await refusal(fileStore(path), 'store-unreadable', 'not a regular file');
      writeFileSync(`${path}.txt`, '');
      await refusal(fileStore(`${path}.txt/below.json`), 'store-unavailable', 'below.json');
    });
  });

  describe('writing', () => {
    const failRenames = () =>
      stub(fs, 'renameSync', () => () => {
        throw new Error('ENOSPC: no space left on device');
      });

    it('merges the values of a drag', async () => {
      const clock = virtualTime();
      const store = await open();
      const n$ = await store.state('n', t.number, 0);
      const written = [];
      stub(fs, 'renameSync', (rename) => (from, to) => (rename(from, to), written.push(saved().n)));
      for (let n = 1; n <= 100; n++) {
        n$.next(n);
        await store.update('other', t.null, () => null);
      }
      await until(() => (clock.tick(50), saved().n === 100));
      expect(written).to.eql([1, 100]);
    });

    it('syncs the draft before it takes the place of the file, and the folder after', async () => {
      const [store, events] = [await open(), []];
      const handle = await fs.promises.open(__filename);
      await handle.close();
      const record = (name) => (original) =>
        function (...args) {
          events.push(name);
          return original.apply(this, args);
        };
      stub(Object.getPrototypeOf(handle), 'sync', record('sync'));
      stub(fs, 'renameSync', record('rename'));
      await store.update('n', t.number, increment);
      expect(events).to.eql(['sync', 'rename', 'sync']);
    });

    it('keeps permissions and links, even a link to a file not yet made', async () => {
      const link = join(tempFolder(), 'link.json');
      fs.symlinkSync(path, link);
      const store = await open(link);
      await store.update('n', t.number, increment);
      fs.chmodSync(path, 0o664);
      if (process.getuid() === 0) fs.chownSync(path, 1234, 5678);
      const { mode, uid, gid } = fs.statSync(path);
      await store.update('n', t.number, increment);
      expect(fs.statSync(path)).to.include({ mode, uid, gid });
      expect([fs.readlinkSync(link), saved()]).to.eql([path, { n: 2 }]);
    });

    it('waits for a busy file, and keeps an edit that is made meanwhile', async () => {
      const store = await open();
      const restore = stub(fs, 'renameSync', () => () => {
        restore();
        edit({ n: 10 });
        throw Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' });
      });
      expect(await store.update('n', t.number, increment)).to.equal(11);
      expect([saved(), store.errors]).to.eql([{ n: 11 }, []]);
    });

    it('reports a failing disk once, and saves when it is well again', async () => {
      const clock = virtualTime();
      const store = await open();
      const subjects = [await store.state('a', t.number, 0), await store.state('b', t.number, 0)];
      const mend = failRenames();
      subjects.forEach((subject) => subject.next(7));
      for (let tries = 0; tries < 3; tries++) {
        await refusal(store.update('a', t.number, increment), 'not-saved', path, 'ENOSPC');
        clock.tick(1000);
      }
      mend();
      await until(() => (clock.tick(1000), saved().a && saved().b));
      expect(saved()).to.eql({ a: 7, b: 7 });
      expect(store.errors.map(({ code }) => code)).to.eql(['not-saved']);
    });

    it('lets a form say that it has saved only once the file has the value', async () => {
      const store = await open();
      const value = await store.state('broker', t.type({ port: t.number }), { port: 1 });
      const { phone } = await showing(form({ id: 'f', value, onSubmit: () => store.flush() }));
      const mend = failRenames();
      await phone.type('port', '2');
      await phone.click('Save');
      await phone.waitFor(() => phone.prop('f', 'state') === 'failed');
      expect(phone.text()).to.include('ENOSPC');
      mend();
      await phone.click('Save');
      await phone.waitFor(() => phone.prop('f', 'state') === 'saved');
      expect(saved()).to.eql({ broker: { port: 2 } });
    });

    it('says on closing what was lost, and lets go all the same', async () => {
      const store = await open();
      failRenames();
      (await store.state('volume', t.number, 0)).next(1);
      await refusal(store.close(), 'not-saved', '"volume"', 'ENOSPC');
      expect(readdirSync(dirname(path))).to.eql([]);
    });

    it('saves, and lets the program end, without close', async () => {
      expect(await run('forget', path).ended).to.eql({ status: 0, stderr: '' });
      expect(saved()).to.eql({ volume: 3, count: 2 });
    });

    it('has all that was confirmed after SIGKILL', async () => {
      for (const lines of [1, 4, 9, 15]) {
        const program = run('count', path);
        await program.printed(lines);
        await program.kill();
        const store = await open();
        const count = await store.update('count', t.number, increment);
        expect(count - 1 - Number(program.lines.at(-1))).to.be.oneOf([0, 1]);
        await store.close();
        expect(readdirSync(dirname(path))).to.eql(['panel.json']);
      }
    });
  });

  describe('edits by hand', () => {
    let clock, store, a$;
    const passes = (condition) => until(() => (clock.tick(250), condition()));
    beforeEach(async () => {
      clock = virtualTime();
      edit({ a: 1 });
      store = await open();
      a$ = await store.state('a', t.number, 0);
    });

    it('reach the subject, which goes back to its initial value if the key is removed', async () => {
      const seen = collect(a$);
      edit({ a: 22 });
      await passes(() => a$.value === 22);
      edit({});
      await passes(() => a$.value === 0);
      expect([seen, text()]).to.eql([[1, 22, 0], '{"version":1,"values":{}}']);
    });

    it('survive a write that comes before they are noticed', async () => {
      edit({ a: 1, b: 'mine' });
      a$.next(2);
      await store.close();
      expect(saved()).to.eql({ a: 2, b: 'mine' });
    });

    it('survive a write that is under way', async () => {
      const restore = stub(fs.promises, 'open', (open) => (...args) => {
        restore();
        edit({ a: 10, b: 'mine' });
        return open(...args);
      });
      expect(await store.update('a', t.number, increment)).to.equal(11);
      expect(saved()).to.eql({ a: 11, b: 'mine' });
    });

    it('hold writes back while the file is broken', async () => {
      const b$ = await store.state('b', t.number, 0);
      writeFileSync(path, '{"version": 1, "val');
      [a$, b$].forEach((subject) => subject.next(5));
      await refusal(store.update('c', t.number, increment), 'store-unreadable', path);
      expect(text()).to.equal('{"version": 1, "val');
      edit({ a: 33 });
      await passes(() => a$.value === 33 && saved().b === 5);
      expect(saved()).to.eql({ a: 33, b: 5 });
      expect(store.errors.map(({ code }) => code)).to.eql(['store-unreadable']);
    });

    it('are not overwritten when they fail the codec, while other keys go on', async () => {
      edit({ a: 'loud' });
      await passes(() => store.errors.length > 0);
      expect(a$.value).to.equal(1);
      a$.next(2);
      await store.update('b', t.number, increment);
      await refusal(store.close(), 'not-saved', '"loud"');
      expect(saved()).to.eql({ a: 'loud', b: 1 });
      expect(store.errors.map(({ code }) => code)).to.eql(['store-invalid']);
    });

    it('lose nothing by taking the file away', async () => {
      fs.rmSync(path);
      await store.update('b', t.number, increment);
      expect(saved()).to.eql({ a: 1, b: 1 });
    });
  });
});
