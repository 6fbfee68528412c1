import { say } from '../../protocol/language';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { urlOf } from '../rendering/dom';
import { askForTap } from './ask';

const isAllowed = async (): Promise<boolean> =>
  Notification.permission === 'default'
    ? askForTap(
        say('askForNotifications'),
        async () => (await Notification.requestPermission()) === 'granted',
      )
    : Notification.permission === 'granted';

/** Android shows them only through a service worker. Its scope has no pages, so it controls none. */
async function throughWorker(title: string, options: NotificationOptions): Promise<void> {
  const url = urlOf('worker.js');
  const registration = await navigator.serviceWorker.register(url, { scope: `${url}/` });
  const worker = registration.installing ?? registration.waiting;
  if (worker && !registration.active) {
    await new Promise<void>((resolve) => {
      worker.onstatechange = () => /activat|redundant/.test(worker.state) && resolve();
    });
  }
  await registration.showNotification(title, options);
}

/** Resolves with whether the notification was shown. */
export async function notify({ id, title, body }: ServerPacketOf<'Notify'>): Promise<boolean> {
  if (!(await isAllowed())) return false;
  // A request that is repeated after a lost link has the same tag, and so replaces the first.
  const options = { body, tag: `${performance.timeOrigin}${id}`, icon: urlOf('icon.png') };
  try {
    new Notification(title, options).onclick = () => focus();
  } catch {
    await throughWorker(title, options);
  }
  return true;
}
