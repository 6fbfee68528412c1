// This machine's CPU and memory, with an alarm. All that is made outside the app is shared by every phone.
import { cpus, hostname } from 'node:os';
import * as rx from 'rxjs';
import {
  button,
  card,
  chart,
  type Connection,
  grid,
  layout,
  log,
  page,
  progress,
  readout,
  row,
  select,
  serve,
  slider,
  stack,
  type Theme,
  toggle,
} from '../lib';
import { flags, run } from './support/command-line';
import { burn$, type Sample, sampleEvery } from './support/machine';

const isLive$ = new rx.BehaviorSubject(true);
const periodMs$ = new rx.BehaviorSubject(500);
const alarmAt$ = new rx.BehaviorSubject(80);

// Replayed, so that a phone which joins later has the history too.
const history$ = new rx.ReplaySubject<Sample>(120);
const sampling = rx
  .combineLatest([isLive$, periodMs$])
  .pipe(rx.switchMap(([isLive, periodMs]) => (isLive ? sampleEvery(periodMs) : rx.NEVER)))
  .subscribe(history$);

const latest = (pick: (sample: Sample) => number): rx.Observable<number> =>
  history$.pipe(rx.map(pick));
const line = (name: 'cpu' | 'memory'): rx.Observable<rx.Timestamp<number>> =>
  history$.pipe(rx.map((sample) => ({ value: sample[name], timestamp: sample.timestamp })));

const isHot$ = new rx.BehaviorSubject(false);
rx.combineLatest([history$, alarmAt$], ({ cpu }, limit) => cpu >= limit)
  .pipe(rx.distinctUntilChanged())
  .subscribe(isHot$);

const events$ = new rx.ReplaySubject<string>(200);
const record = (text: string): void =>
  events$.next(`${new Date().toTimeString().slice(0, 8)} ${text}`);
isLive$.subscribe((isLive) => record(isLive ? 'Sampling' : 'Paused'));
isHot$.subscribe((isHot) => record(`CPU ${isHot ? 'reached' : 'is below'} ${alarmAt$.value}%`));

const tone = isHot$.pipe(rx.map((isHot) => (isHot ? 'danger' : undefined)));
const overview = stack(
  row(
    readout({ id: 'cpu', note: 'CPU', unit: '%', tone, value: latest(({ cpu }) => cpu) }),
    readout({
      note: 'Free memory',
      unit: 'GiB',
      digits: 1,
      value: latest(({ freeGiB }) => freeGiB),
    }),
  ),
  grid(
    card(chart({ note: 'Processor', series: { Busy: line('cpu') }, unit: '%', min: 0, max: 100 })),
    card(
      chart({
        note: 'Memory',
        series: { Used: line('memory') },
        unit: '%',
        min: 0,
        max: 100,
        tone: 'success',
      }),
    ),
  ),
);

const bars = cpus().map((_, at) =>
  progress({ note: `Core ${at + 1}`, max: 100, value: latest(({ cores }) => cores[at] ?? 0) }),
);
const activity = stack(
  card(
    { title: 'Cores' },
    grid(...bars),
    button({ id: 'burn', note: 'Hold to load a core', tone: 'accent' }),
  ),
  card({ title: 'Events' }, log({ id: 'events', lines: events$ })),
);

function app(connection: Connection): rx.Observable<unknown> {
  const mode$ = new rx.BehaviorSubject<NonNullable<Theme['mode']>>('auto'); // this phone's own
  const periods = [250, 500, 1000, 5000].map((value) => ({ value, note: `${value / 1000} s` }));
  const settings = grid(
    card(
      { title: 'Sampling' },
      toggle({ id: 'live', note: 'Live', value: isLive$ }),
      select({ id: 'period', note: 'Every', options: periods, value: periodMs$, enabled: isLive$ }),
      slider({
        id: 'alarm',
        note: 'CPU alarm',
        min: 5,
        max: 100,
        step: 5,
        unit: '%',
        value: alarmAt$,
      }),
    ),
    card(
      { title: 'This phone' },
      toggle({ id: 'awake', note: 'Keep the screen on', enabled: connection.device.can.keepAwake }),
      select({ id: 'mode', note: 'Appearance', options: ['auto', 'light', 'dark'], value: mode$ }),
    ),
  );
  const ui = connection.show(
    layout(
      { title: hostname(), tabs: true, theme: mode$.pipe(rx.map((mode) => ({ mode }))) },
      page('Overview', overview),
      page('Activity', activity),
      page('Settings', stack(settings)),
    ),
  );
  record(`${connection.remoteAddress?.replace('::ffff:', '')} joined`);
  ui.value('awake').subscribe((on) => connection.keepAwake(on));

  return rx.merge(
    ui.held('burn').pipe(rx.switchMap((isHeld) => (isHeld ? burn$ : rx.EMPTY))),
    isHot$.pipe(
      rx.filter(Boolean),
      rx.tap(() => connection.toast('The CPU has reached the alarm level', { tone: 'danger' })),
    ),
  );
}

run(serve(flags(), app), () => sampling.unsubscribe());
