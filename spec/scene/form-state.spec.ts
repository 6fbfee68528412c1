import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { fileInput, form, textInput } from '../../lib';
import { showing } from '../support/phone';
import { turns } from '../support/wait';

describe('the state of a form', () => {
  const WORDS = {
    unchanged: 'No changes',
    unsaved: 'Unsaved changes',
    saving: 'Saving…',
    saved: 'Saved',
    invalid: 'Not saved.',
    failed: 'Not saved.',
  };

  for (const kind of ['browser', 'tau'])
    it(`follows each edit, Save and Revert, on a ${kind} client`, async () => {
      let saving;
      const value$ = new BehaviorSubject({ host: 'a' });
      const onSubmit = () => new Promise((resolve, reject) => (saving = { resolve, reject }));
      const validate = ({ host }) => ({ host: !host && 'Enter a host' });
      const { phone } = await showing(
        form({ id: 'f', value: value$.asObservable(), validate, onSubmit }),
        { kind },
      );
      async function expectState(state, action) {
        await action;
        await turns();
        if (kind === 'tau') expect(phone.note('f/form-state')).to.equal(WORDS[state]);
        else expect(phone.prop('f', 'state')).to.equal(state);
      }
      await expectState('unchanged');
      await expectState('unsaved', phone.type('host', 'b'));
      await expectState('unchanged', phone.type('host', 'a'));
      await expectState('unsaved', phone.type('host', ''));
      await expectState('invalid', phone.click('Save'));
      await expectState('unsaved', phone.type('host', 'b'));
      await expectState('saving', phone.click('Save'));
      await expectState('failed', saving.reject(new Error('Disk full')));
      await expectState('saving', phone.click('Save'));
      await expectState('saved', saving.resolve());
      await expectState('unsaved', phone.type('host', 'c'));
      await expectState('saving', phone.click('Save'));
      await expectState('saving', phone.type('host', 'd'));
      await expectState('unsaved', saving.resolve());
      await expectState('unchanged', phone.click('Revert'));
      expect(phone.value('host')).to.equal('c');
    });
});

describe('a form with a file', () => {
  /** `onFile` keeps each file until the test lets it go. */
  async function open() {
    const [submitted, keeping] = [[], []];
    const onSubmit = (value) => submitted.push(value);
    const shown = await showing(
      form({ id: 'f', value: { name: '', files: [] }, onSubmit }, ({ name, files }) => [
        textInput({ id: 'name', value: name }),
        fileInput({
          id: 'file',
          multiple: true,
          async onFile(file) {
            await buffer(file.stream);
            await new Promise((resolve, reject) => keeping.push({ resolve, reject }));
            files.next([...files.value, file.name]);
          },
        }),
      ]),
    );
    const { phone } = shown;
    const upload = (name) => phone.upload('file', { name, content: 'x' });
    const reaches = (state) => phone.waitFor(() => phone.prop('f', 'state') === state);
    return { ...shown, submitted, keeping, upload, reaches };
  }

  it('saves only when onFile has finished with each file that the client has chosen', async () => {
    const { phone, submitted, keeping, upload, reaches } = await open();
    const queue = (hasFiles) =>
      phone.send({ type: 'UploadQueue', id: phone.prop('file', 'id'), hasFiles });
    await queue(true);
    await reaches('unsaved');
    await upload('a');
    await phone.click('Save');
    keeping[0].resolve();
    await turns();
    await upload('b');
    await queue(false);
    expect(submitted).to.deep.equal([]);
    keeping[1].resolve();
    await reaches('saved');
    expect(submitted).to.deep.equal([{ name: '', files: ['a', 'b'] }]);
  });

  it('saves what the inputs showed at Save, and not what is typed while it waits', async () => {
    const { phone, submitted, keeping, upload, reaches } = await open();
    await phone.type('name', 'whole');
    await upload('a');
    await phone.click('Save');
    await phone.type('name', 'ha');
    keeping[0].resolve();
    await reaches('unsaved');
    expect(submitted).to.deep.equal([{ name: 'whole', files: ['a'] }]);
    expect(phone.value('name')).to.equal('ha');
  });

  it('is not saved if the user reverts it while it waits', async () => {
    const { phone, submitted, keeping, upload, reaches } = await open();
    await upload('a');
    await phone.click('Save');
    await phone.click('Revert');
    keeping[0].resolve();
    await reaches('unsaved');
    expect(submitted).to.deep.equal([]);
  });

  it('does not save if the file fails meanwhile, and names it', async () => {
    const { phone, submitted, keeping, upload, reaches } = await open();
    await upload('a.jpg');
    await phone.click('Save');
    keeping[0].reject(new Error('A secret path'));
    await reaches('failed');
    expect(phone.prop('f', 'error')).to.equal('a.jpg: The program did not take the file.');
    expect(submitted).to.deep.equal([]);
    await phone.click('Save');
    await reaches('saved');
  });
});
