// A picture in an <img>, where the scripts of an SVG never run and it can fetch nothing.
import './img.css';
import { fromBase64 } from '../../protocol/json';
import type { NodeOf } from '../../protocol/nodes';
import type { Image } from '../../protocol/server-packets';
import { h } from '../rendering/dom';
import { svgUrl } from './icon';
import type { Model } from '../rendering/widget';

function fromArgb({ width, height, data }: Extract<Image, { format: 'argb' }>): string {
  const canvas = h('canvas', { width, height });
  if (width * height === 0) return '';
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    const to = ((at % height) * width + Math.floor(at / height)) * 4;
    for (let part = 0; part < 4; part++)
      pixels.data[to + part] = data[at * 4 + ((part + 1) % 4)] ?? 0;
  }
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

function toUrl(image: Image): string {
  if (image.format === 'svg') return svgUrl(image.text);
  if (image.format === 'argb') return fromArgb(image);
  return URL.createObjectURL(
    new Blob([fromBase64(image.base64)], { type: `image/${image.format}` }),
  );
}

/** Past this, smoothing only blurs. */
const BLOCKY_SCALE = 4;

export function createPicture(model: Model<NodeOf<'image' | 'button'>>): {
  el: HTMLImageElement;
  update(): void;
  destroy(): void;
} {
  const el = h('img', { alt: '', draggable: false, hidden: true });
  let shown: Image | undefined;
  let reported = '';

  function measure(): void {
    const scale = Math.min(el.clientWidth / el.naturalWidth, el.clientHeight / el.naturalHeight);
    if (!shown || !(scale > 0 && scale < Infinity)) return;
    el.classList.toggle('blocky', scale > BLOCKY_SCALE && shown.format !== 'svg');
    const { id } = model.node;
    const [width, height] = [
      Math.round(el.naturalWidth * scale),
      Math.round(el.naturalHeight * scale),
    ];
    if (id === '' || reported === (reported = `${id} ${width} ${height}`)) return;
    model.screen.send({ type: 'LayoutElementImgSizeInfo', id, width, height });
  }
  const observer = new ResizeObserver(measure);
  observer.observe(el);
  el.onload = measure;
  el.onerror = () =>
    model.screen.send({
      type: 'ServerRequestProcessingError',
      id: model.node.id,
      message: 'The picture cannot be decoded',
    });

  let node = model.node;
  return {
    el,
    update() {
      const { image: id } = model.node;
      const image = id === undefined ? undefined : model.screen.images.byId.get(id);
      if (node !== model.node) {
        // A new layout has a new view, which has not heard the size.
        [node, reported] = [model.node, ''];
        if (image === shown) requestAnimationFrame(measure);
      }
      if (image === shown) return;
      shown = image;
      URL.revokeObjectURL(el.src);
      el.hidden = !image;
      if (image) el.src = toUrl(image);
      else el.removeAttribute('src');
    },
    destroy() {
      observer.disconnect();
      el.onerror = null;
      URL.revokeObjectURL(el.src);
    },
  };
}
