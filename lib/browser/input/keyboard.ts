// The on-screen keyboard. On iOS it covers the page, where other systems make the page shorter.
import { setVariable } from '../rendering/dom';

/** Keeps `--covered-top` and `--covered-bottom` at how much of the page is out of sight. */
function watchKeyboard(view: VisualViewport): void {
  const measure = (): void => {
    const { body, documentElement } = document;
    // Zooming in hides some of the page too, but then nothing should follow the view.
    const isZoomed = view.scale > 1.01;
    const bottom = documentElement.clientHeight - view.height - view.offsetTop;
    setVariable(body, 'covered-top', `${isZoomed ? 0 : view.offsetTop}px`);
    setVariable(body, 'covered-bottom', `${isZoomed ? 0 : Math.max(0, bottom)}px`);
  };
  view.addEventListener('scroll', measure);
  view.addEventListener('resize', () => {
    measure();
    if (document.activeElement?.matches('.field *'))
      document.activeElement.scrollIntoView({ block: 'nearest' });
  });
}

if (visualViewport) watchKeyboard(visualViewport);
