// A page that was loaded before the program had built a custom element has the strict policy. If a
// widget then needs more, the page loads again, and its connection goes on.
import { urlOf } from '../rendering/dom';

const ENTRY = `rx-tau v1 loosened ${urlOf('')}`;

/** The entry outlasts the reload, so a cache that keeps serving the strict page causes no loop. */
function reloadOnce(): void {
  if (sessionStorage.getItem(ENTRY)) return;
  sessionStorage.setItem(ENTRY, 'tried');
  location.reload();
}

function withStorage(use: () => void): void {
  try {
    use();
  } catch {
    // Where storage is forbidden nothing could stop a loop, so the page stays.
  }
}

if ('widgets' in document.documentElement.dataset) {
  withStorage(() => sessionStorage.removeItem(ENTRY));
} else {
  document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
    if (/^(style|font|media)-src/.test(effectiveDirective)) withStorage(reloadOnce);
  });
}
