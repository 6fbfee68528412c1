import { expect } from 'chai';
import { loadPicture } from '../../lib/picture';
import { expectBadPicture, SCREEN } from './support';

const XMLNS = 'xmlns="http://www.w3.org/2000/svg"';
const svg = `<svg ${XMLNS}><text>Grüße</text></svg>`;
const declaration = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const textOf = (source) => loadPicture(source).forBrowser().text;

describe('an SVG', () => {
  it('goes to both kinds of client as text', () => {
    const picture = loadPicture(svg);
    expect(picture.isVector).to.equal(true);
    expect(picture.forBrowser()).to.deep.equal({ format: 'svg', text: svg });
    expect(picture.forTau(SCREEN)).to.deep.equal({ format: 'svg', text: svg });
  });

  it('gains the namespace if its root lacks it', () => {
    expect(textOf('<svg/>')).to.equal(`<svg ${XMLNS}/>`);
    expect(textOf(`<svg id='> xmlns="x"'>${svg}</svg>`)).to.equal(
      `<svg ${XMLNS} id='> xmlns="x"'>${svg}</svg>`,
    );
  });

  it('keeps a namespace however it is written', () => {
    const text = `<svg id="a>b"\n xmlns = 'http://www.w3.org/2000/svg' />`;
    expect(textOf(text)).to.equal(text);
  });

  it('gains the xlink namespace once, if it uses it', () => {
    const text = textOf('<svg><use xlink:href="#a"/></svg>');
    expect(text).to.include(' xmlns:xlink="http://www.w3.org/1999/xlink"><use');
    expect(textOf(text)).to.equal(text);
  });

  it('may follow a declaration, comments and a doctype', () => {
    const prolog = `${declaration('UTF-8')}
      <!-- it's not this <svg> -->
      <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!-- nor ]> this --> <!ENTITY shape "<svg>]>">
      ]>
      <?xml-stylesheet href="a.css"?>`;
    expect(textOf(`${prolog}<svg></svg>`)).to.equal(`${prolog}<svg ${XMLNS}></svg>`);
  });

  it('loses a byte order mark and space before its declaration', () => {
    const text = declaration('UTF-8') + svg;
    expect(textOf(`\ufeff\n  ${text}`)).to.equal(text);
  });

  const utf16 = (mark) => Buffer.from(mark + declaration('UTF-16') + svg, 'utf16le');
  const files = {
    'UTF-8 with a mark': Buffer.from(`\ufeff${declaration('UTF-8')}${svg}`),
    'UTF-8 that claims to be UTF-16': Buffer.from(declaration('utf-16') + svg),
    'UTF-16LE': utf16('\ufeff'),
    'UTF-16BE': utf16('\ufeff').swap16(),
    'UTF-16LE without a mark': utf16(''),
    'UTF-16BE without a mark': utf16('').swap16(),
    'Latin-1': Buffer.from(declaration('ISO-8859-1') + svg, 'latin1'),
  };
  for (const [encoding, file] of Object.entries(files)) {
    it(`is read from ${encoding}, and then declares UTF-8`, () => {
      expect(textOf(file)).to.equal(declaration('UTF-8') + svg);
    });
  }

  it('is refused in an unknown encoding', () => {
    expectBadPicture(() => loadPicture(Buffer.from(declaration('runes') + svg)), '"runes"');
  });

  it('is refused if it holds the word that ends a TAU packet', () => {
    const text = '<svg>\nCommandEnd\n</svg>';
    expectBadPicture(() => loadPicture(text), 'the SVG text', 'CommandEnd');
    expectBadPicture(() => loadPicture(Buffer.from(text, 'utf16le')), 'the buffer', 'CommandEnd');
  });

  it('is refused if cut short', () => {
    expectBadPicture(() => loadPicture('<svg><circle r="1"/>'), 'cut short');
  });

  it('is told from other markup', () => {
    for (const text of [`<!DOCTYPE html><html>${svg}</html>`, '<svgx/>', '<!-- <svg/>', '<']) {
      expectBadPicture(() => loadPicture(text), 'does not start with an <svg> tag');
    }
  });
});
