import { expect } from 'chai';
import fc from 'fast-check';
import { toRuns } from '../../lib/dialect/runs';
import { control, element } from '../support/browser';
import { until } from '../support/wait';
import { field, group, label, list, openRaw, rowOf, settled } from './nodes';

const names = (count, from = 0) => Array.from({ length: count }, (_, at) => `r${from + at}`);
const topOf = async (page, id) => (await element(page, id).boundingBox()).y;

describe('a long list on the page', () => {
  it('gives a row that arrives among many its real height at once, and later skips it like the rest', async () => {
    const { page, rows } = await openRaw(
      list(
        'l',
        names(240).map((id) => rowOf(id)),
      ),
    );
    await element(page, 'r0').waitFor();
    await settled(page);
    await page.evaluate(() => {
      const list = document.querySelector('.list');
      const measure = () => (window.firstHeight ??= list.firstChild.firstChild.offsetHeight);
      new MutationObserver(measure).observe(list, { childList: true });
    });
    rows('l', [{ ...label('a\nrow\nof\nfive\nlines'), id: 'tall' }, [0, 240]]);
    const skipping = () =>
      element(page, 'tall').evaluate((row) => getComputedStyle(row.parentNode).contentVisibility);
    await until(async () => (await skipping()) === 'auto');
    const { height } = await element(page, 'tall').boundingBox();
    expect(await page.evaluate(() => window.firstHeight)).to.be.closeTo(height, 1);
  });

  it('keeps the place when its rows become many, and among those', async () => {
    const tall = (id) => group({ ...label(`${id}\nof\nfour\nlines`), id });
    const { page, rows } = await openRaw(list('l', names(149).map(tall)));
    await element(page, 'r90').evaluate((each) => each.scrollIntoView({ block: 'center' }));
    await settled(page);
    const y = await topOf(page, 'r90');
    for (const count of [149, 154]) {
      rows('l', [...names(5, count).map(tall), [0, count]]);
      await element(page, `r${count}`).waitFor({ state: 'attached' });
      await settled(page);
      expect(await topOf(page, 'r90')).to.be.closeTo(y, 1);
    }
  });

  it('keeps its order, its spacing and the focus through random changes, long or short', async () => {
    const row = (id) => group(id === 'mine' ? field(id) : { ...label(id), id });
    let [ids, made] = [[...names(200), 'mine'], 200];
    const { page, rows } = await openRaw(list('l', ids.map(row)), { reducedMotion: 'reduce' });
    await control(page, 'mine').focus();
    const CHANGES = {
      insert: (at, count) => ids.toSpliced(at, 0, ...names(count, (made += count) - count)),
      remove: (at, count) => ids.filter((id, i) => id === 'mine' || i < at || i >= at + count),
      rotate: (at) => [...ids.slice(at), ...ids.slice(0, at)],
      reverse: () => ids.toReversed(),
    };
    const change = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(), fc.nat(80));
    const look = () =>
      page.evaluate(() => ({
        ids: [...document.querySelectorAll('.list .element')].map((each) => each.dataset.id),
        focus: document.activeElement.closest('[data-id]')?.dataset.id,
        emptyBlocks: document.querySelectorAll('.block:empty').length,
      }));
    for (const [name, at, count] of fc.sample(change, 60)) {
      const before = ids;
      ids = CHANGES[name](at % ids.length, count);
      rows('l', toRuns(before, ids, row));
      await until(async () =>
        expect(await look()).to.deep.equal({ ids, focus: 'mine', emptyBlocks: 0 }),
      );
    }
    await element(page, ids[0]).evaluate((first) => first.scrollIntoView());
    await settled(page);
    const gaps = await page.evaluate(() => {
      const all = [...document.querySelectorAll('.list .element')].slice(0, 16);
      const boxes = all.map((each) => each.getBoundingClientRect());
      return boxes.slice(1).map(({ top }, at) => Math.round(top - boxes[at].bottom));
    });
    expect(new Set(gaps).size).to.equal(1);
  });
});
