import { createRequire } from 'node:module';
import { type Browser, chromium } from 'playwright-core';

export const { findChromium } = createRequire(__filename)('../../scripts/setup') as {
  findChromium: () => string | undefined;
};

/** A name for loopback that is not a secure context, as a LAN address is not. */
export const INSECURE_HOST = 'panel.test';

/** With these, Chromium can reach nothing but loopback. */
export const CHROMIUM_FLAGS = [
  '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--no-proxy-server',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

export const launchChromium = (): Promise<Browser> =>
  chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
