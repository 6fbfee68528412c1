import { expect } from 'chai';
import { BehaviorSubject, from, Subject } from 'rxjs';
import * as tau from '../../../lib';
import { boxesOf, byId, eventually } from '../../support/engines';
import { until } from '../../support/wait';

/** Runs in the page. Counts the chart's pixels that have a colour, as its lines do. */
function colouredPixels() {
  const canvas = document.querySelector('canvas');
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    if (data[at + 3] > 200 && Math.abs(data[at] - data[at + 2]) > 80) count++;
  return count;
}

export const outputs = {
  async label(show) {
    const note = new BehaviorSubject('Waiting');
    const tab = await show(tau.label({ id: 'it', note }));
    note.next('Two lines,\n<b>as plain text</b>');
    await eventually(() => tab.text(byId('it')), note.value);
  },

  async readout(show) {
    const value = new BehaviorSubject(20);
    const one = (id) => tau.readout({ id, note: 'Temperature', value, digits: 1, unit: '°C' });
    const tab = await show(tau.stack(tau.row(one('a'), one('b'), one('c'))));
    value.next(942.26);
    await tab.waitForText('942.3', byId('c'));
  },

  async gauge(show) {
    const value = new BehaviorSubject(0);
    const one = (id) => tau.gauge({ id, note: 'Pressure', value, max: 999, unit: 'hPa' });
    const tab = await show(tau.stack(tau.row(one('a'), one('b'))));
    value.next(812.5);
    await tab.waitForText('812.5', byId('b'));
  },

  async progress(show) {
    const value = new BehaviorSubject(0);
    const tab = await show(tau.stack(tau.progress({ id: 'it', note: 'Uploading', value })));
    value.next(0.65);
    await until(async () => expect(await tab.text(byId('it'))).to.match(/65\s?%/));
  },

  async chart(show) {
    const points = [20, 900, 1500, 13_000].map((value, at) => ({ value, timestamp: at * 60_000 }));
    const tab = await show(tau.stack(tau.chart({ note: 'Oven', series: { Top: from(points) } })));
    await until(async () => expect(await tab.evaluate(colouredPixels)).to.be.above(100));
  },

  async bars(show) {
    const items = new BehaviorSubject([]);
    const tab = await show(tau.stack(tau.bars({ id: 'it', note: 'Disks', items, unit: 'GB' })));
    items.next([
      { note: 'The disk with the photos of all the years', value: 1250.5 },
      { note: 'System', value: 40, tone: 'danger' },
    ]);
    await tab.waitForText('1250.5 GB', byId('it'));
  },

  async log(show) {
    const lines = new Subject();
    const tab = await show(tau.stack(tau.log({ id: 'it', note: 'Build', lines })));
    for (let n = 1; n <= 100; n++) lines.next(`Compiling the module with the number ${n} of many`);
    await tab.waitForText('number 100', byId('it'));
    const followsItsEnd = () => {
      const { scrollTop, scrollHeight, clientHeight } = document.querySelector('[role=log]');
      return scrollTop > 0 && scrollHeight - scrollTop - clientHeight < 2;
    };
    await until(() => tab.evaluate(followsItsEnd));
  },

  async 'image and log with a height'(show) {
    const height = new BehaviorSubject(90);
    const sized = [tau.image({ id: 'a', height }), tau.log({ id: 'b', lines: from([]), height })];
    const tab = await show(tau.column(sized, tau.button('The rest')));
    const heights = async () => (await boxesOf(tab, 'a', 'b')).map(({ height }) => height);
    await eventually(heights, [90, 90]);
    height.next(40);
    await eventually(heights, [40, 40]);
  },

  async 'image that zooms'(show) {
    const svg = (r) => `<svg viewBox="0 0 90 60"><circle cx="45" cy="30" r="${r}"/></svg>`;
    const source = new BehaviorSubject(svg(9));
    const image = tau.image({ note: 'Oven', source, zoom: true });
    const tab = await show(tau.stack(image, tau.label({ id: 'below', note: 'Below' })));
    const widthOf = () => tab.evaluate(() => document.querySelector('img').width);
    await until(async () => (await boxesOf(tab, 'below'))[0].top > 100);
    const before = await boxesOf(tab, 'below');
    for (const close of [() => tab.click('dialog'), () => tab.press('Escape')]) {
      await tab.click('.magnifier');
      await eventually(widthOf, 320);
      source.next(svg(17));
      await tab.waitFor('dialog img[src*="17"]');
      expect(await boxesOf(tab, 'below')).to.deep.equal(before);
      await close();
      await tab.waitFor('.image > img');
    }
  },

  async image(show) {
    const source = '<svg viewBox="0 0 900 300"><circle cx="450" cy="150" r="99"/></svg>';
    const tab = await show(tau.stack(tau.image({ note: 'A lamp', source })));
    const shape = () => {
      const { alt, naturalWidth, width, height } = document.querySelector('img');
      return [alt, naturalWidth > 0, Math.round(width / height)];
    };
    await eventually(() => tab.evaluate(shape), ['A lamp', true, 3]);
  },
};
