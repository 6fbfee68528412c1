import { expect } from 'chai';
import { label, layout, page, serve } from '../../lib';
import { speechFor, translate } from '../../lib/protocol/language';
import { connect } from '../../lib/testing';

describe('words and languages', () => {
  it('are refused with the mistake named', async () => {
    const faults = [
      [{ de: { safe: 'Speichern' } }, /"safe" of de is not one of the keys/],
      [{ de: { save: 1 } }, /"save" of de must be text, not 1/],
      [{ de: { atMost: 'Bis {max}' } }, /has \{max\}, which "Must be at most \{limit\}" has not/],
      [{ de_DE: {} }, /"de_DE" is not a language/],
      [{ save: 'Speichern' }, /"save" is not a language/],
    ];
    for (const [words, fault] of faults) {
      const starting = (async () => serve({ words }, () => {}))();
      expect((await starting.catch((error) => error)).message).to.match(fault);
    }
    expect(() => layout({ locale: 'de_DE' }, page('one', label('')))).to.throw(
      /a language such as/,
    );
  });

  it('that a client names reach the program only if Intl takes them', async () => {
    const phone = await connect(() => {}, { language: 'C', timeZone: 'Nowhere/Town' });
    expect(phone.connection.device).to.include({ language: undefined, timeZone: undefined });
    await phone.close();
  });

  it("replace the library's messages, and leave a program's own alone", () => {
    const de = { atMost: 'Höchstens {limit}', fileProgress: '{done} von {size}' };
    const speech = speechFor('de', { de });
    expect(translate('Must be at most -2.5', speech)).to.equal('Höchstens -2,5');
    for (const text of ['Must be at most a few', 'Name of the kiln', ''])
      expect(translate(text, speech)).to.equal(text);
  });
});
