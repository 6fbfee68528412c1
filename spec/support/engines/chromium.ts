import { launchChromium } from '../chromium';
import { drivePage, type Launch } from './driver';

export const chromium: Launch = async ({ dark }) => {
  const browser = await launchChromium();
  const page = await browser.newPage({
    ignoreHTTPSErrors: true,
    locale: 'en-US',
    colorScheme: dark ? 'dark' : 'light',
  });
  return {
    ...drivePage(page),
    resize: (width, height) => page.setViewportSize({ width, height }),
    close: () => browser.close(),
  };
};
