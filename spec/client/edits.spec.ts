import { expect } from 'chai';
import fc from 'fast-check';
import { Acts } from '../../lib/client/acts';
import { apply } from '../../lib/client/apply';
import { click, pressEnter } from '../../lib/client/clicks';
import { commit, edit } from '../../lib/client/edits';
import { type } from '../../lib/client/typing';
import { createScreen } from '../../lib/client/screen';
import { virtualTime } from '../support/clock';

const input = { enabled: true, notify: true };
const number = (more?) => ({
  kind: 'numberInput',
  id: 'n',
  ...input,
  value: 900,
  max: 1300,
  ...more,
});
const text = (more?) => ({ kind: 'textInput', id: 't', ...input, value: '', ...more });
const button = (id, more?) => ({ kind: 'button', id, note: id, enabled: true, ...more });
const form = (id, ...children) => ({
  kind: 'form',
  id,
  children: [
    ...children,
    button(`${id} revert`, { form: 'revert' }),
    button(`${id} save`, { form: 'submit' }),
  ],
});

/** A screen of these nodes. `sent()` gives the values, clicks and submissions since it was last called. */
function screenOf(...children) {
  const packets = [];
  const screen = createScreen((packet) => packets.push(packet), { layout() {}, change() {} });
  const root = { kind: 'stack', id: '', children };
  apply(screen, { type: 'LayoutUpdate', layout: { pages: [{ id: 'p', root }] } });
  packets.length = 0;
  const node = (id) => screen.nodes.get(id)[0];
  return {
    screen,
    node,
    sent: () => packets.splice(0).map(({ type, id, value }) => value ?? `${type} ${id}`),
    keys(id, typed) {
      for (let end = 0; end <= typed.length; end++) type(screen, node(id), typed.slice(0, end));
    },
  };
}

describe('a number that is being typed', () => {
  let clock;
  beforeEach(() => void (clock = virtualTime()));

  const endings = {
    'a pause of a second': [() => clock.tick(1), []],
    Enter: [({ screen, node }) => pressEnter(screen, node('n')), []],
    'leaving the field': [({ screen }) => commit(screen), []],
    'a click': [({ screen, node }) => click(screen, node('go')), ['ButtonClick go']],
    'an edit elsewhere': [({ screen, node }) => edit(screen, node('t'), 'x'), ['x']],
  };
  for (const [name, [end, after]] of Object.entries(endings)) {
    it(`counts once, at ${name}`, () => {
      const client = screenOf(number(), text(), button('go'));
      client.keys('n', '1200');
      clock.tick(999);
      expect(client.sent()).to.deep.equal([]);
      end(client);
      clock.tick(5000);
      expect(client.sent()).to.deep.equal([1200, ...after]);
    });
  }

  it('never leaves the program on a part of invalid text, however the user pauses', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 99_999 }), fc.array(fc.boolean()), (wanted, pauses) => {
        const { screen, node, sent } = screenOf(number());
        [...String(wanted)].forEach((_, at) => {
          type(screen, node('n'), String(wanted).slice(0, at + 1));
          clock.tick(pauses[at] ? 1000 : 100);
        });
        commit(screen);
        expect(sent().at(-1) ?? 900).to.equal(wanted <= 1300 ? wanted : 900);
      }),
      { seed: 1 },
    );
  });

  it('outlives a value from the program, which is then the one to return to', () => {
    const { screen, node, keys, sent } = screenOf(number());
    keys('n', '15');
    apply(screen, { type: 'SetFloatPointValue', id: 'n', value: 700, edit: 0 });
    clock.tick(1000);
    type(screen, node('n'), '1500');
    commit(screen);
    expect(sent()).to.deep.equal([15, 700]);
  });

  it('goes on waiting when a custom widget saves its state', () => {
    const state = { kind: 'state', id: 's', key: 'ticks', ...input, value: 0 };
    const { screen, node, keys, sent } = screenOf(number(), state);
    keys('n', '15');
    edit(screen, node('s'), 1);
    expect(sent()).to.deep.equal([1]);
  });

  it('is dropped if its field is disabled meanwhile', () => {
    const { screen, keys, sent } = screenOf(number());
    keys('n', '15');
    apply(screen, { type: 'SetEnabled', id: 'n', enabled: false });
    clock.tick(1000);
    expect(sent()).to.deep.equal([]);
  });

  it('waits through any pause in a field that commits, as text does', () => {
    for (const field of [number({ commits: true }), text({ id: 'n', commits: true })]) {
      const { screen, keys, sent } = screenOf(field);
      keys('n', '12');
      clock.tick(60_000);
      expect(sent()).to.deep.equal([]);
      commit(screen);
      expect(sent().map(String)).to.deep.equal(['12']);
    }
  });
});

describe('a kept draft that is typed over', () => {
  function typedOver(typed) {
    const clock = virtualTime();
    const { screen, node, sent } = screenOf(number({ value: 11 }));
    screen.drafts.set('n', { edit: 0, known: 1, isKept: true });
    type(screen, node('n'), typed);
    apply(screen, { type: 'SetFloatPointValue', id: 'n', value: 10, edit: 0 });
    clock.tick(1000);
    return { screen, node, sent };
  }

  it('sends nothing if the text is invalid', () => {
    const { node, sent } = typedOver('2x');
    expect(sent()).to.deep.equal([]);
    expect(node('n').value).to.equal(10);
  });

  it("goes back to the program's latest value if the text turns invalid later", () => {
    const { screen, node, sent } = typedOver('2');
    type(screen, node('n'), '2x');
    commit(screen);
    expect(sent()).to.deep.equal([2, 10]);
  });
});

describe('Enter, Save and Revert', () => {
  it('send the latest text once and then submit it, unless it is invalid', () => {
    for (const more of [{}, { notify: false }, { commits: true }]) {
      const { screen, node, keys, sent } = screenOf(number({ submits: true, ...more }));
      keys('n', '1500');
      expect(pressEnter(screen, node('n'))).to.equal(node('n'));
      keys('n', '12');
      pressEnter(screen, node('n'));
      expect(sent()).to.deep.equal([12, 'Submit n']);
    }
  });

  it('use the nearest form, and no Save that is busy or disabled', () => {
    const { screen, node, sent } = screenOf(form('outer', form('inner', number()), text()));
    pressEnter(screen, node('n'));
    pressEnter(screen, node('t'));
    expect(sent()).to.deep.equal(['ButtonClick inner save', 'ButtonClick outer save']);
    node('inner save').busy = true;
    node('outer save').enabled = false;
    for (const id of ['n', 't']) pressEnter(screen, node(id));
    expect(sent()).to.deep.equal([]);
  });

  it('do not save over invalid text, even after the value has returned, until it is reverted', () => {
    const clock = virtualTime();
    const { screen, node, keys, sent } = screenOf(form('f', number(), text({ notify: false })));
    keys('n', '150');
    clock.tick(1000);
    type(screen, node('n'), '1500');
    clock.tick(1000);
    apply(screen, { type: 'SetFloatPointValue', id: 'n', value: 900, edit: 2 });
    keys('t', 'unsent');
    expect(click(screen, node('f save'))).to.equal(node('n'));
    expect(pressEnter(screen, node('t'))).to.equal(node('n'));
    expect(sent()).to.deep.equal([150, 900]);

    click(screen, node('f revert'));
    keys('t', 'x');
    click(screen, node('f save'));
    expect(sent()).to.deep.equal(['ButtonClick f revert', 'x', 'ButtonClick f save']);
  });
});

describe('a client that follows its acts', () => {
  function following(...children) {
    virtualTime();
    const { screen, node } = screenOf(...children);
    const [packets, notices] = [[], []];
    const acts = new Acts(screen, {
      send: (it) => packets.push(it),
      ping() {},
      serverTime: () => 7,
    });
    Object.assign(screen, { send: (packet) => acts.send(packet) });
    screen.notice$.subscribe((notice) => notices.push(notice));
    return { screen, node, acts, packets, notices };
  }

  it("takes no Save until that form's Revert has been answered, and says why", () => {
    const { screen, node, acts, packets, notices } = following(form('a'), form('b'));
    for (const id of ['a revert', 'a save', 'b save']) click(screen, node(id));
    expect(notices).to.deep.equal([{ why: 'reverting', id: 'a save', note: 'a save' }]);
    acts.receive({ type: 'ActsSeen', edit: packets[0].edit });
    click(screen, node('a save'));
    expect(packets.map(({ packet }) => packet.id)).to.deep.equal(['a revert', 'b save', 'a save']);
  });

  it('gives the repeats of a hold their time', () => {
    const { screen, packets } = following(button('jog'));
    screen.send({ type: 'Hold', id: 'jog', phase: 'still' });
    expect(packets).to.deep.equal([{ type: 'Hold', id: 'jog', phase: 'still', at: 7 }]);
  });
});
