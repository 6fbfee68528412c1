import { until } from '../wait';
import type { Key, Launch } from './driver';
import { startSocks } from './socks';
import { startWebDriver } from './webdriver';

/** WebDriver writes these keys as characters of Unicode's private area. */
const KEYS: Record<Key, string> = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  Escape: '\uE00C',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
};

/**
 * Runs in the page, because this WebDriver cannot read the console. It starts when the page has
 * loaded, and misses what only the browser itself logs, such as a failed WebSocket.
 */
function keepErrors() {
  if (window.keptErrors) return;
  const kept = (window.keptErrors = []);
  const { error } = console;
  console.error = (...parts) => (kept.push(parts.join(' ')), error(...parts));
  const onError = ({ message, target }) => kept.push(message ?? `Not loaded: ${target.outerHTML}`);
  addEventListener('error', onError, { capture: true });
  addEventListener('unhandledrejection', ({ reason }) => kept.push(String(reason)));
  addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI }) =>
    kept.push(`Content Security Policy: ${violatedDirective} ${blockedURI}`),
  );
}

export const webkit: Launch = async ({ dark }) => {
  const errors = [];
  const server = await startWebDriver({
    GTK_THEME: dark ? 'Adwaita:dark' : 'Adwaita',
  });
  const socks = await startSocks();
  const close = async () => (server.stop(), socks.close());
  const alwaysMatch = {
    acceptInsecureCerts: true,
    'webkitgtk:browserOptions': {
      args: ['--automation', `--proxy=socks5://127.0.0.1:${socks.port}`],
    },
  };
  const { sessionId } = await server
    .send('POST', 'session', { capabilities: { alwaysMatch } })
    .catch((error) => close().then(() => Promise.reject(error)));

  const post = (path, body = {}) => server.send('POST', `session/${sessionId}/${path}`, body);
  const evaluate = (expression) =>
    post('execute/sync', { script: `return (${expression});`, args: [] });
  const mouse = (action) =>
    post('actions', { actions: [{ type: 'pointer', id: 'mouse', actions: [action] }] });
  function type(text) {
    const actions = [...text].flatMap((value) =>
      ['keyDown', 'keyUp'].map((type) => ({ type, value })),
    );
    return post('actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
  }
  const collectErrors = async () =>
    errors.push(...(await evaluate('window.keptErrors?.splice(0) ?? []')));
  async function navigate(path, body?) {
    await collectErrors();
    await post(path, body);
    await evaluate(`(${keepErrors})()`);
  }

  return {
    takeErrors: async () => (await collectErrors(), errors.splice(0)),
    goto: (url) => navigate('url', { url }),
    reload: () => navigate('refresh'),
    evaluate,
    move: (x, y) => mouse({ type: 'pointerMove', duration: 0, x, y }),
    down: () => mouse({ type: 'pointerDown', button: 0 }),
    up: () => mouse({ type: 'pointerUp', button: 0 }),
    type,
    press: (key) => type(KEYS[key]),
    async resize(width, height) {
      const toolbar = await evaluate('outerHeight - innerHeight');
      await post('window/rect', { width, height: height + toolbar });
      await until(() => evaluate(`innerWidth === ${width} && innerHeight === ${height}`));
    },
    screenshot: async () =>
      Buffer.from(await server.send('GET', `session/${sessionId}/screenshot`), 'base64'),
    close: () => server.send('DELETE', `session/${sessionId}`).finally(close),
  };
};
