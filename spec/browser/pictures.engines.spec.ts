import { join } from 'node:path';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { image, stack } from '../../lib';
import { inEachEngine, openIn } from '../support/engines';
import { until } from '../support/wait';

const fixture = (name) => join(__dirname, '../fixtures/pictures', name);
const filled = (...rgb) => ({
  width: 8,
  height: 8,
  data: Buffer.alloc(8 * 8 * 4, Buffer.from([...rgb, 255])),
});

/** Runs in the page. Gives the size of each picture, and the colour at its middle. */
function pictures() {
  return [...document.querySelectorAll('img')].map((img) => {
    const context = document.createElement('canvas').getContext('2d');
    context.drawImage(img, 0, 0, 9, 9);
    const rgb = [...context.getImageData(4, 4, 1, 1).data.slice(0, 3)];
    return { size: [img.naturalWidth, img.naturalHeight], rgb };
  });
}

inEachEngine('pictures', (engine) => {
  it('show from PNG, JPEG, SVG and pixels, and the script of an SVG does not run', async () => {
    const svg = `<svg viewBox="0 0 4 4" onload="top.ran = true">
      <rect width="4" height="4" fill="#0080ff"/><script>top.ran = true</script></svg>`;
    const sources = [fixture('rgb.png'), fixture('progressive.jpg'), svg, filled(1, 2, 3)];
    const panel = stack(...sources.map((source) => image({ source })));
    const { tab, server } = await openIn(engine, (connection) => connection.show(panel));
    await until(async () => {
      const [png, jpeg, drawing, pixels] = await tab.evaluate(pictures);
      expect(png.size).to.deep.equal([13, 7]);
      expect(Math.min(...jpeg.size, Math.max(...jpeg.rgb))).to.be.above(0);
      expect(drawing.rgb).to.deep.equal([0, 128, 255]);
      return expect(pixels).to.deep.equal({ size: [8, 8], rgb: [1, 2, 3] });
    });
    expect([await tab.evaluate(() => 'ran' in window), server.errors]).to.deep.equal([false, []]);
  });

  it('end on the last frame of a stream', async () => {
    const source = new BehaviorSubject(filled(0, 0, 0));
    const { tab } = await openIn(engine, (connection) => connection.show(image({ source })));
    for (let red = 10; red <= 200; red += 10) {
      source.next(filled(red, 0, 0));
      await tab.evaluate(() => {});
    }
    await until(async () =>
      expect((await tab.evaluate(pictures)).at(-1).rgb).to.deep.equal([200, 0, 0]),
    );
  });
});
