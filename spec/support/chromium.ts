import { createRequire } from 'node:module';
import { type Browser, chromium } from 'playwright-core';

const { findChromium } = createRequire(__filename)('../../scripts/setup') as {
  findChromium(): string | undefined;
};

/** A name for loopback that is not a secure context, as a LAN address is not. */
export const INSECURE_HOST = 'panel.test';

/** Chromium, with no way to reach anything but loopback. */
export function launchChromium(): Promise<Browser> {
  const rules = `MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost`;
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      `--host-resolver-rules=${rules}`,
      '--no-proxy-server',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  });
}
