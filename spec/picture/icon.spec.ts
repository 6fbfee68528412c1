import { expect } from 'chai';
import { button } from '../../lib';
import { applyRule, INVALID } from '../../lib/layout/rules';
import { iconRule } from '../../lib/layout/widgets/icon';
import { loadPicture } from '../../lib/picture';
import { fixture, fixturePath } from './support';

const svg =
  '\n<!-- @license ISC -->\n<svg\n  viewBox="0 0 24 24"\n>\n<path d="M3 6h18" />\n</svg>\n';

describe('an icon', () => {
  it('is SVG text or bytes, which may start with a comment', () => {
    for (const source of [svg, Buffer.from(svg), loadPicture(svg)]) {
      expect(applyRule(iconRule, source)).to.equal(loadPicture(source));
    }
  });

  it('is no other kind of picture', () => {
    const pixels = { width: 1, height: 1, data: new Uint8Array(4) };
    for (const source of [fixturePath('rgb.png'), fixture('baseline.jpg'), pixels]) {
      expect(applyRule(iconRule, source)).to.equal(INVALID);
    }
  });

  it('fails when its element is built, and says why', () => {
    expect(() => button({ note: 'Go', icon: fixturePath('rgb.png') })).to.throw(
      'In the button that says "Go", its icon must be an SVG picture',
    );
    expect(() => button({ icon: 'trash' })).to.throw('"trash": there is no such file');
  });
});
