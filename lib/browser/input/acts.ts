// Starts to follow the user's acts, and tells of those that did not count. Whatever takes a press
// imports this, through intent.ts.
import { followActs } from '../../client/follow';
import type { Notice } from '../../client/screen';
import { say } from '../../protocol/language';
import { client$ } from '../link/state';
import { drafts } from '../shell/act-notices';
import { showToast, toasts } from '../shell/notices';

const WORDS = {
  late: 'actLate',
  stalled: 'actNotSent',
  reverting: 'actReverting',
  unsure: 'actUnsure',
  refused: 'actRefused',
  error: 'actFailed',
} as const;

function showNotice(notice: Notice): void {
  const { why, note } = notice;
  if (why === 'lost') return void drafts.load().then(({ showLost }) => showLost(notice));
  const text = note ? `${note}: ${say(WORDS[why])}` : say(WORDS[why]);
  // A drag is many acts, and is told of once.
  if (![...toasts.children].some(({ textContent }) => textContent === text))
    showToast({ note: text, tone: 'danger' });
}

client$.subscribe((client) => {
  if (!client) return;
  client.screen.notice$.subscribe(showNotice);
  followActs(client);
});
