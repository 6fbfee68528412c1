// The HTML says that this browser is too old, until this has run. In one that is older still, the
// script does not parse. scripts/split.js names the same versions.
if (!CSS.supports('selector(:has(a))') || !('inert' in document.body))
  throw new Error('This browser is too old for the page');
document.documentElement.classList.add('supported');

export {};
