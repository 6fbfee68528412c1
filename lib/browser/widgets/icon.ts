// An SVG as a mask over the text's colour. As in an <img>, its scripts never run.
import type { Screen } from '../../client/screen';
import type { Image } from '../../protocol/server-packets';
import { h, setVariable } from '../rendering/dom';

/** Not a blob: one that is opened in a tab of its own would have this page's origin. */
export const svgUrl = (text: string): string =>
  `data:image/svg+xml,${encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'))}`;

/** `el` is hidden while there is no icon. Its size is the variable `--icon-size`. */
export function createIcon(screen: Screen): { el: HTMLElement; show(pictureId?: string): void } {
  const el = h('span.icon', { hidden: true });
  let shown: Image | undefined;
  return {
    el,
    show(pictureId) {
      // An id may be used again for another picture.
      const image = pictureId === undefined ? undefined : screen.images.byId.get(pictureId);
      if (image === shown) return;
      shown = image;
      el.hidden = image?.format !== 'svg';
      if (image?.format === 'svg') setVariable(el, 'icon', `url("${svgUrl(image.text)}")`);
    },
  };
}
