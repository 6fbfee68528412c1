// A picture that a tap makes fill the screen. It is the same <img> there, so a camera goes on.
import './zoom.css';
import { say } from '../../protocol/language';
import { onTap } from '../input/gestures';
import { forgetPage } from '../input/places';
import { h, setAttribute } from '../rendering/dom';
import type { Renderer } from '../rendering/widget';
import { openModal } from '../shell/modal';
import { image } from './image';

export const zoomable: Renderer<'image'> = (model) => {
  const plain = image(model);
  const { el } = plain;
  const picture = el.firstElementChild as HTMLImageElement;
  const opener = el.appendChild(h('button.magnifier', { type: 'button' }));
  const closer = h('button.closer', { type: 'button' });
  const dialog = h('dialog.zoomed', {}, closer);
  let takeAway: (() => void) | undefined;

  function close(): void {
    if (!takeAway) return;
    el.prepend(picture);
    el.style.minHeight = '';
    takeAway();
    takeAway = undefined;
  }

  function open(): void {
    if (takeAway) return;
    // What is below must not move up while the picture is away.
    el.style.minHeight = `${el.getBoundingClientRect().height}px`;
    opener.focus({ preventScroll: true });
    dialog.prepend(picture);
    takeAway = openModal(dialog, close, closer);
    forgetPage();
  }
  onTap(opener, open);
  onTap(closer, close);
  onTap(dialog, close);

  return {
    el,
    update() {
      plain.update();
      const { note, visible } = model.node;
      opener.hidden = picture.hidden;
      setAttribute(opener, 'aria-label', say('enlarge'));
      setAttribute(closer, 'aria-label', say('close'));
      setAttribute(dialog, 'aria-label', note || say('dialog'));
      if (picture.hidden || visible === false) close();
    },
    destroy() {
      close();
      plain.destroy?.();
    },
  };
};
