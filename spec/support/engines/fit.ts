/** Runs in the page. Lists what sticks out sideways, the figures that are cut, and the words that are split over lines. */
function findMisfits() {
  const misfits = new Set();
  const nameOf = (element) => element.cloneNode().outerHTML.slice(0, 120);
  const scrollsSideways = (element) => element.scrollWidth > element.clientWidth + 1;
  const isClipped = ({ parentElement: parent }) =>
    parent?.matches('body *') &&
    !parent.matches('.shell, main, .page, dialog') &&
    (getComputedStyle(parent).overflowX !== 'visible' || isClipped(parent));

  const boxOf = (element) =>
    getComputedStyle(element).display === 'contents' ? boxOf(element.parentElement) : element;

  // Tabs, tables and logs may scroll inside themselves. A page or a dialog may not.
  for (const element of document.querySelectorAll('html, main, .page, dialog'))
    if (scrollsSideways(element)) misfits.add(`scrolls sideways: ${nameOf(element)}`);

  for (const element of document.body.querySelectorAll('*')) {
    const { left, right, width } = element.getBoundingClientRect();
    // What is for screen readers alone is one pixel wide.
    if (width > 1 && (left < -1 || right > innerWidth + 1) && !isClipped(element))
      misfits.add(`sticks out: ${nameOf(element)}`);
  }

  for (const figure of document.querySelectorAll('.figure'))
    if (figure.clientWidth > 1 && scrollsSideways(figure))
      misfits.add(`cut figure: ${figure.textContent}`);

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let text; (text = texts.nextNode());) {
    if (boxOf(text.parentElement).getBoundingClientRect().width <= 1) continue;
    for (const { 0: word, index } of text.data.matchAll(/[\p{sc=Latin}\d]+/gu)) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const parts = [...range.getClientRects()].filter(({ width }) => width > 0);
      const isSplit = parts.some(({ top }) => top > parts[0].top + parts[0].height / 2);
      // A longer one, such as a key or a hash, has to be split somewhere.
      if (isSplit && word.length <= 18) misfits.add(`split word: ${word}`);
    }
  }
  return [...misfits];
}

export const misfitsIn = (tab): Promise<string[]> => tab.evaluate(findMisfits);
