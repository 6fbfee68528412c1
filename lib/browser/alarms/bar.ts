// The bar that shows alarms, the oldest first. It lies over the page, so it moves nothing.
import type { Screen } from '../../client/screen';
import { say, spoken } from '../../protocol/language';
import type { ShownAlarm } from '../../protocol/server-packets';
import { onTap } from '../input/gestures';
import { addControl } from '../input/places';
import { linkState$ } from '../link/state';
import { h, setAttribute, setText } from '../rendering/dom';
import { makeRoomFor } from './room';
import { createSiren } from './siren';
import './bar.css';

/** Nobody reads so fast. A sooner tap or key does nothing, even where there was no control before. */
const FRESH_MS = 500;

function formatTime(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  const day = isToday ? {} : ({ month: 'short', day: 'numeric' } as const);
  const options = { ...day, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  return new Date(time).toLocaleString(spoken.now.language, options);
}

/** Shows the alarms that wait to be acknowledged, in place of those before. */
export type ShowAlarms = (alarms: readonly ShownAlarm[]) => void;

export function createAlarmBar(send: Screen['send']): ShowAlarms {
  const [name, facts, note] = [h('b'), h('small'), h('span.text')];
  const muted = h('small.muted');
  const about = h('button.about', {}, h('span', {}, name, ' ', facts), note, muted);
  const action = h('button.action');
  // The note may hold a figure that changes each second, so only a new alarm is announced.
  const announcement = h('div.unseen', { role: 'alert' });
  const bar = h('div.alarm', { hidden: true }, about, action);
  document.body.prepend(h('aside', { ariaLabel: say('alarms') }, announcement, bar));
  const giveUpRoom = makeRoomFor(bar);

  addControl(bar);
  const siren = createSiren(render);
  let alarms: readonly ShownAlarm[] = [];
  let shownAt = 0;
  /** With the link down nothing can be acknowledged, so the user may silence this page instead. */
  let isSilenced = false;

  const isOnline = (): boolean => linkState$.value === 'online';
  const isRead = (): boolean => performance.now() - shownAt > FRESH_MS;

  function render(): void {
    const [alarm] = alarms;
    bar.hidden = !alarm;
    siren.set(!bar.hidden && !isSilenced);
    if (!alarm) return;
    setAttribute(bar, 'data-id', `#alarm-${alarm.id}`);
    setAttribute(bar, 'data-tone', alarms.every(({ cleared }) => cleared) ? 'warning' : 'danger');
    const more = alarms.length > 1 && say('moreAlarms', { count: alarms.length - 1 });
    const all = [formatTime(alarm.time), alarm.cleared && say('alarmCleared'), more];
    setText(name, alarm.name);
    setText(facts, all.filter(Boolean).join(' · '));
    setText(note, alarm.note);
    setText(muted, isSilenced ? say('muted') : siren.isBlocked ? say('tapForSound') : '');
    setText(action, isOnline() ? say('acknowledge') : say('mute'));
    action.disabled = isSilenced;
  }

  function show(next: readonly ShownAlarm[]): void {
    const news = next.filter(({ id }) => !alarms.some((old) => old.id === id));
    if (news.length > 0 || next.length === 0)
      setText(announcement, news.map((alarm) => `${alarm.name}: ${alarm.note}`).join('\n'));
    if (next[0]?.id !== alarms[0]?.id) {
      shownAt = performance.now();
      bar.classList.remove('open');
    }
    alarms = next;
    render();
  }

  function open(): void {
    bar.classList.toggle('open');
    if (alarms[0]?.address && isOnline()) location.hash = alarms[0].address;
  }

  function act(): void {
    if (alarms[0] && isOnline()) send({ type: 'Acknowledge', id: alarms[0].id });
    else isSilenced = true;
    if (!isSilenced) giveUpRoom();
    render();
  }

  onTap(about, open, isRead);
  onTap(action, act, isRead);
  linkState$.subscribe((state) => {
    // The button changes its meaning, so it counts as new.
    shownAt = performance.now();
    isSilenced &&= state !== 'online';
    render();
  });
  return show;
}
