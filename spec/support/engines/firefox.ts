import { findFirefox } from '../../../scripts/setup';
import { drivePage, type Launch } from './driver';
import { startSocks } from './socks';

/** Besides Puppeteer's own, which stop updates and reports. */
const QUIET = {
  'app.normandy.enabled': false,
  'browser.region.update.enabled': false,
  'dom.push.connection.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'toolkit.telemetry.enabled': false,
};

const through = (port) => ({
  'network.proxy.type': 1,
  'network.proxy.socks': '127.0.0.1',
  'network.proxy.socks_port': port,
  'network.proxy.socks5_remote_dns': true,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
});

export const firefox: Launch = async ({ dark }) => {
  const { launch } = await import('puppeteer-core');
  const socks = await startSocks();
  const browser = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    acceptInsecureCerts: true,
    timeout: 90_000,
    extraPrefsFirefox: {
      ...QUIET,
      ...through(socks.port),
      'layout.css.prefers-color-scheme.content-override': dark ? 0 : 1,
    },
  }).catch((error) => (socks.close(), Promise.reject(error)));
  const page = await browser.newPage();
  return {
    ...drivePage(page),
    resize: (width, height) => page.setViewport({ width, height }),
    close: () => browser.close().finally(socks.close),
  };
};
