import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PNG } from 'pngjs';
import { button, image, label, row, stack } from '../../lib';
import { fixture } from '../picture/support';
import { eventually, inEachEngine, openIn } from '../support/engines';
import { tempFolder } from '../support/hooks';
import { until } from '../support/wait';

const disc = (fill, more = '') =>
  `<svg viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="${fill}"/>${more}</svg>`;

/** The box around all that is drawn in magenta. */
async function magentaIn(tab) {
  const path = join(tempFolder(), 'tab.png');
  await tab.screenshot(path);
  const { width, data } = PNG.sync.read(readFileSync(path));
  const [columns, rows] = [new Set(), new Set()];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at] < 240 || data[at + 1] > 15 || data[at + 2] < 240) continue;
    columns.add((at / 4) % width);
    rows.add(Math.floor(at / 4 / width));
  }
  return { width: columns.size, height: rows.size };
}

const expectDisc = (tab) =>
  until(async () => {
    const { width, height } = await magentaIn(tab);
    expect(height).to.be.above(12);
    return expect(width).to.be.closeTo(height, 2);
  });

inEachEngine('a picture', (engine) => {
  const showing = (...content) =>
    openIn(engine, (connection) => void connection.show(stack(...content)));

  it('keeps its shape on a wide button', async () => {
    await expectDisc((await showing(button({ note: 'Go', image: disc('#f0f') }))).tab);
  });

  it("has the text's colour as an icon, and runs no script", async () => {
    const icon = disc('#000', '<script>top.hasRun = true</script>');
    const { tab } = await showing(label({ note: '', color: '#f0f', icon }));
    await expectDisc(tab);
    expect(await tab.evaluate(() => 'hasRun' in window)).to.equal(false);
  });

  it('may be a GIF, WebP or AVIF', async () => {
    const sources = ['tiles.gif', 'tiles.webp', 'tiles.avif'].map(fixture);
    const { tab } = await showing(row(...sources.map((source) => image({ source }))));
    const widths = () => tab.evaluate(() => [...document.images].map((img) => img.naturalWidth));
    await eventually(widths, [40, 40, 40]);
  });
});
