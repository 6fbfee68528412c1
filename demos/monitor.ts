// This machine's CPU and memory, with an alarm. What is made outside the app, all phones share.
import { cpus } from 'node:os';
import { Activity, Gauge, Settings2 } from 'lucide-static';
import * as rx from 'rxjs';
import * as tau from '../lib';
import { flags, run } from './support/command-line';
import { burn$, type Sample, sampleEvery } from './support/machine';

const { button, card, chart, grid, log, page, progress, readout, select, slider, toggle } = tau;

const isLive$ = new rx.BehaviorSubject(true);
const periodMs$ = new rx.BehaviorSubject(500);
const alarmAt$ = new rx.BehaviorSubject(80);
const isHot$ = new rx.BehaviorSubject(false);
// Replayed, so that a phone which joins later has the history too.
const history$ = new rx.ReplaySubject<Sample>(120);
const events$ = new rx.ReplaySubject<string>(200);

const sampling = rx
  .combineLatest([isLive$, periodMs$])
  .pipe(rx.switchMap(([isLive, periodMs]) => (isLive ? sampleEvery(periodMs) : rx.NEVER)))
  .subscribe(history$);
rx.combineLatest([history$, alarmAt$], ({ cpu }, limit) => cpu >= limit)
  .pipe(rx.filter((isHot) => isHot !== isHot$.value))
  .subscribe(isHot$);

const record = (text: string): void =>
  events$.next(`${new Date().toTimeString().slice(0, 8)} ${text}`);
isLive$.subscribe((isLive) => record(isLive ? 'Sampling' : 'Paused'));
isHot$.subscribe((isHot) => record(`CPU ${isHot ? 'reached' : 'is below'} ${alarmAt$.value}%`));

const pick = <T>(read: (sample: Sample) => T): rx.Observable<T> => history$.pipe(rx.map(read));
const Busy = pick(({ cpu, timestamp }) => ({ value: cpu, timestamp }));
const Used = pick(({ usedGiB, timestamp }) => ({ value: usedGiB, timestamp }));
const tone = isHot$.pipe(rx.map((isHot) => (isHot ? 'danger' : undefined)));

const overview = tau.stack(
  tau.row(
    readout({ id: 'cpu', note: 'CPU', unit: '%', value: pick((s) => s.cpu), tone }),
    readout({ note: 'Free memory', unit: 'GiB', digits: 1, value: pick((s) => s.freeGiB) }),
  ),
  grid(
    card(chart({ note: 'Processor', series: { Busy }, unit: '%', min: 0, max: 100 })),
    card(chart({ note: 'Memory', series: { Used }, unit: 'GiB', min: 0, tone: 'success' })),
  ),
);

const bars = cpus().map((_, at) =>
  progress({ note: `Core ${at + 1}`, max: 100, value: pick((s) => s.cores[at]) }),
);
const burn = button({ id: 'burn', note: 'Hold to load a core', tone: 'accent' });
const activity = grid(
  card({ title: 'Cores' }, grid(...bars), burn),
  card({ title: 'Events' }, log({ id: 'events', lines: events$ })),
);

const periods = [250, 500, 1000, 5000].map((value) => ({ value, note: `${value / 1000} s` }));
const shared = card(
  { title: 'Sampling' },
  toggle({ id: 'live', note: 'Live', value: isLive$ }),
  select({ id: 'period', note: 'Every', options: periods, value: periodMs$, enabled: isLive$ }),
  slider({ id: 'alarm', note: 'CPU alarm', min: 5, max: 100, step: 5, unit: '%', value: alarmAt$ }),
);

function app(connection: tau.Connection): rx.Observable<unknown> {
  const mode$ = new rx.BehaviorSubject<'auto' | 'light' | 'dark'>('auto');
  const own = card(
    { title: 'This phone' },
    toggle({ id: 'awake', note: 'Keep the screen on', enabled: connection.device.can.keepAwake }),
    select({ id: 'mode', note: 'Appearance', options: ['auto', 'light', 'dark'], value: mode$ }),
  );
  const ui = connection.show(
    tau.layout(
      { title: 'Monitor', tabs: true, theme: mode$.pipe(rx.map((mode) => ({ mode }))) },
      page({ id: 'Overview', icon: Gauge }, overview),
      page({ id: 'Activity', icon: Activity }, tau.stack(activity)),
      page({ id: 'Settings', icon: Settings2 }, tau.stack(grid(shared, own))),
    ),
  );
  record(`${connection.device.kind === 'tau' ? 'A TAU app' : 'A browser'} joined`);
  ui.value('awake').subscribe((on) => connection.keepAwake(on));

  const warn = (): void => connection.toast(`CPU above ${alarmAt$.value}%`, { tone: 'danger' });
  return rx.merge(
    ui.held('burn').pipe(rx.switchMap((isHeld) => (isHeld ? burn$ : rx.EMPTY))),
    isHot$.pipe(rx.filter(Boolean), rx.tap(warn)),
  );
}

run(tau.serve(flags(), app), () => sampling.unsubscribe());
