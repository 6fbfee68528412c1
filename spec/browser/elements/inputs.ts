import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../../lib';
import { boxesOf, byId, eventually, valueIn } from '../../support/engines';
import { until } from '../../support/wait';

const INPUT = byId('it', 'input');

/** Shows an input that is bound to a subject. `becomes` waits for the subject to have a value. */
async function bound(show, build, initial, props?) {
  const value = new BehaviorSubject(initial);
  const tab = await show(tau.stack(build({ id: 'it', note: 'Circulation pump', value, ...props })));
  return { tab, value, becomes: (expected) => eventually(() => value.value, expected) };
}

const checking = (build) => async (show) => {
  const { tab, value, becomes } = await bound(show, build, false);
  await tab.click(byId('it', 'label'));
  await becomes(true);
  value.next(false);
  await tab.waitFor(`${INPUT}:not(:checked)`);
};

/** The first part of the field, which is the hour or the month, goes up by one. */
const stepping = (build, before, after, other) => async (show) => {
  const { tab, value, becomes } = await bound(show, build, before);
  await tab.evaluate((selector) => document.querySelector(selector).focus(), INPUT);
  await tab.press('ArrowUp');
  await tab.press('Enter');
  await becomes(after);
  value.next(other);
  await eventually(() => valueIn(tab, INPUT), other);
};

const SQUARE = '<svg viewBox="0 0 24 24"><rect width="24" height="24"/></svg>';

export const inputs = {
  async button(show) {
    const clicks = [];
    const key = (note, enabled) =>
      tau.button({ id: note, note, enabled, onClick: () => void clicks.push(note) });
    const tab = await show(tau.row(key('Previous', false), key('Pause', true), key('Next', true)));
    for (const id of ['Previous', 'Pause', 'Next']) await tab.click(byId(id));
    await tab.press('Enter');
    await eventually(() => clicks, ['Pause', 'Next', 'Next']);
  },

  async 'button with an icon'(show) {
    const clicks = [];
    const onClick = () => void clicks.push('stop');
    const stop = tau.button({ id: 'it', note: 'Stop', icon: SQUARE, onClick });
    const tab = await show(tau.stack(tau.row(tau.label('Symphony number nine'), stop)));
    const isDrawn = () => {
      const icon = document.querySelector('.face .icon');
      const { maskImage, backgroundColor, color } = getComputedStyle(icon);
      return icon.offsetWidth >= 16 && maskImage.startsWith('url') && backgroundColor === color;
    };
    await until(() => tab.evaluate(isDrawn));
    expect((await boxesOf(tab, 'it'))[0].width).to.be.within(44, 64);
    await tab.click(byId('it', 'button'));
    await eventually(() => clicks, ['stop']);
  },

  checkbox: checking(tau.checkbox),
  toggle: checking(tau.toggle),
  'toggle with an icon': checking((props) => tau.toggle({ ...props, icon: SQUARE })),

  async 'toggle as a button'(show) {
    const props = { look: 'button', icon: SQUARE };
    const { tab, value, becomes } = await bound(show, tau.toggle, false, props);
    await tab.click(byId('it', '[aria-pressed=false]'));
    await becomes(true);
    await tab.waitFor('[aria-pressed=true] .icon:not([hidden])');
    value.next(false);
    await tab.waitFor('[aria-pressed=false]');
    await tab.press('Enter');
    await becomes(true);
  },

  async textInput(show) {
    const error = 'That name is taken';
    const { tab, value, becomes } = await bound(show, tau.textInput, '', { error, maxLength: 6 });
    await tab.waitForText(error);
    await tab.click(INPUT);
    await tab.type('Kiln 2 west');
    await becomes('Kiln 2');
    value.next('Oven');
    await eventually(() => valueIn(tab, INPUT), 'Oven');
  },

  async 'textInput with suggestions'(show) {
    const suggestions = new BehaviorSubject(['nas', '<b>', 'nas']);
    const { tab, becomes } = await bound(show, tau.textInput, '', { suggestions });
    // The open list is the system's, and out of a driver's reach.
    const offered = () =>
      tab.evaluate(() =>
        [...(document.querySelector('input').list?.options ?? [])].map(({ value }) => value),
      );
    await eventually(offered, ['nas', '<b>']);
    suggestions.next([]);
    await eventually(offered, []);
    await tab.click(INPUT);
    await tab.type('other');
    await becomes('other');
  },

  async 'textInput for a login'(show) {
    const asked = { password: true, autocomplete: 'current-password' };
    const tab = await show(
      tau.stack([{}, { password: true }, asked].map((props) => tau.textInput(props))),
    );
    const hints = () =>
      tab.evaluate(() =>
        [...document.querySelectorAll('input')].map((each) => each.getAttribute('autocomplete')),
      );
    await eventually(hints, ['off', 'new-password', 'current-password']);
  },

  async numberInput(show) {
    const { tab, becomes } = await bound(show, tau.numberInput, 1, { max: 100 });
    await tab.click(INPUT);
    await tab.press('End');
    await tab.type('2,5');
    await tab.press('Enter');
    await becomes(12.5);
  },

  timeInput: stepping(tau.timeInput, '08:30', '09:30', '23:59'),
  dateInput: stepping(tau.dateInput, '2026-03-14', '2026-04-14', '1999-12-31'),

  async slider(show) {
    const { tab, value, becomes } = await bound(show, tau.slider, 0, { step: 25, unit: '%' });
    await tab.hover(INPUT, { across: 0.04 });
    await tab.down();
    for (const across of [0.2, 0.5, 0.74]) await tab.hover(INPUT, { across });
    await tab.up();
    await becomes(75);
    await tab.press('ArrowLeft');
    await becomes(50);
    value.next(25);
    await eventually(() => valueIn(tab, INPUT), '25');
  },

  async 'slider as a fader'(show) {
    const value = new BehaviorSubject(0);
    const fader = (note, props?) => tau.slider({ note, direction: 'vertical', step: 25, ...props });
    const tab = await show(
      tau.row(fader('Drums'), fader('Vocals', { id: 'it', value }), fader('Bass'), fader('Master')),
    );
    await tab.hover(INPUT, { down: 0.97 });
    await tab.down();
    for (const down of [0.8, 0.5, 0.26]) await tab.hover(INPUT, { down });
    await tab.up();
    await eventually(() => value.value, 75);
    await tab.press('ArrowDown');
    await eventually(() => value.value, 50);
  },

  async 'select of several, as buttons'(show) {
    const options = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'];
    const props = { options, look: 'buttons', multiple: true };
    const { tab, becomes } = await bound(show, tau.select, ['Monday'], props);
    for (const text of ['Wednesday', 'Monday']) await tab.click('label', { text });
    await becomes(['Wednesday']);
  },

  async select(show) {
    const options = ['Automatic', 'Continuous', 'Off'];
    const { tab, value, becomes } = await bound(show, tau.select, 'Automatic', { options });
    // The open list is the system's, and out of a driver's reach.
    await tab.evaluate(() => document.querySelector('select').focus());
    await tab.type('C');
    await becomes('Continuous');
    value.next('Off');
    await eventually(() => tab.text('option:checked'), 'Off');
  },

  async colorInput(show) {
    const { tab, becomes } = await bound(show, tau.colorInput, '#ff8800');
    expect(await valueIn(tab, INPUT)).to.equal('#ff8800');
    // The picker is the system's too, so this does what it would.
    await tab.evaluate((selector) => {
      const input = Object.assign(document.querySelector(selector), { value: '#0044cc' });
      for (const type of ['input', 'change'])
        input.dispatchEvent(new Event(type, { bubbles: true }));
    }, INPUT);
    await becomes('#0044cc');
  },

  async pad(show) {
    const centre = { x: 0, y: 0 };
    const { tab, value, becomes } = await bound(show, tau.pad, centre, { spring: true });
    const surface = byId('it', '[role=group]');
    await tab.hover(surface);
    await tab.down();
    await tab.hover(surface, { across: 0.8, down: 0.2 });
    await until(() => value.value.x > 0.4 && value.value.y > 0.4);
    await tab.up();
    await becomes(centre);
  },
};
