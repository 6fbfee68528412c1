// WebKitGTK's WebDriver server, with a screen and a home folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { freePort } from '../http';
import { until } from '../wait';

function makeHome() {
  const home = mkdtempSync(join(tmpdir(), 'rx-tau-webkit-'));
  mkdirSync(join(home, 'gtk-3.0'));
  // The toolbar's buttons would keep the window wider than a phone.
  writeFileSync(join(home, 'gtk-3.0/gtk.css'), 'button, entry { min-width: 0; padding: 0; }');
  return home;
}

export async function startWebDriver(variables) {
  const [home, port] = [makeHome(), await freePort()];
  const flags = ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '2000x1500x24'];
  const screen = spawn('Xvfb', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  await once(screen, 'spawn');
  const [display] = await once(createInterface(screen.stdout), 'line');
  const server = spawn('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], {
    stdio: 'ignore',
    env: {
      PATH: process.env.PATH,
      FONTCONFIG_FILE: process.env.FONTCONFIG_FILE,
      DISPLAY: `:${display}`,
      HOME: home,
      XDG_CONFIG_HOME: home,
      LANG: 'en_US',
      NO_AT_BRIDGE: '1',
      ...variables,
    },
  });

  function stop() {
    process.off('exit', stop);
    server.kill();
    // A browser that is still running ends with its screen.
    screen.kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  process.on('exit', stop);

  async function send(method, path, body?) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(30_000),
    }).catch((cause) => Promise.reject(new Error(`WebKit did not answer ${path}`, { cause })));
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message} (${path})`);
    return value;
  }

  await once(server, 'spawn')
    .then(() => until(() => send('GET', 'status'), 30_000))
    .catch((error) => (stop(), Promise.reject(error)));
  return { send, stop };
}
