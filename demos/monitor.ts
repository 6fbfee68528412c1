// This machine's CPU and memory, for up to a week, with an alarm. What is made outside the app, all
// phones share.
import { cpus, totalmem, uptime } from 'node:os';
import * as t from 'io-ts';
import { Activity, Gauge, Pause, Settings2 } from 'lucide-static';
import * as rx from 'rxjs';
import * as tau from '../lib';
import { fileStore, type Store } from '../lib/store';
import { exitWith, readFlags, run } from './support/command-line';
import { burn$, type Sample, sampleEvery } from './support/machine';
import { overLimit } from './support/over-limit';

const { bars, card, chart, grid, log, page, pick, readout, row, select, stack, toggle } = tau;

const [options, { file = 'monitor.json', ntfy }] = readFlags({
  file: 'the file that holds the history and settings (default monitor.json)',
  ntfy: 'the address of an ntfy topic, which takes the alarm to a locked phone',
});
const Settings = t.type({ spanMs: t.number, periodMs: t.number, alarmAt: t.number });
type Settings$ = rx.BehaviorSubject<t.TypeOf<typeof Settings>>;

const DAY_MS = 86_400_000;
const SPANS = [
  { value: 600_000, note: '10 min' },
  { value: DAY_MS, note: 'Day' },
  { value: 7 * DAY_MS, note: 'Week' },
];
const PERIODS = [250, 500, 1000, 5000].map((value) => ({ value, note: `${value / 1000} s` }));

const isPaused$ = new rx.BehaviorSubject(false);
/** Undefined while paused, so that figures show a dash and lines have a gap. */
const sample$ = new rx.BehaviorSubject<Sample | undefined>(undefined);
const cpu$ = sample$.pipe(rx.map((sample) => sample?.cpu));
const isHot$ = new rx.BehaviorSubject(false);
const tone = isHot$.pipe(rx.map((isHot) => (isHot ? 'danger' : undefined)));

const event$ = new rx.ReplaySubject<{ time: Date; text: string }>(200);
const record = (text: string): void => event$.next({ time: new Date(), text });

function overview(store: Store, spanMs$: rx.BehaviorSubject<number>): tau.Element {
  const used$ = sample$.pipe(rx.map((sample) => sample?.usedGiB));
  const Busy = tau.history(cpu$, { store, key: 'cpu' }).last(spanMs$);
  const Used = tau.history(used$, { store, key: 'memory' }).last(spanMs$);
  const memory = { unit: 'GiB', digits: 1 };
  return stack(
    row(
      readout({ id: 'cpu', note: 'CPU', unit: '%', value: cpu$, tone }),
      readout({ note: 'Free memory', value: pick(sample$.asObservable(), 'freeGiB'), ...memory }),
    ),
    row(
      select({ id: 'span', look: 'buttons', options: SPANS, value: spanMs$, weight: 3 }),
      toggle({ id: 'pause', note: 'Pause', look: 'button', icon: Pause, value: isPaused$ }),
    ),
    grid(
      card(chart({ id: 'load', note: 'Processor', series: { Busy }, unit: '%', min: 0, max: 100 })),
      card(
        chart({
          note: 'Memory',
          series: { Used },
          min: 0,
          max: totalmem() / 2 ** 30,
          tone: 'success',
          ...memory,
        }),
      ),
    ),
  );
}

const names = cpus().map((_, at) => `Core ${at + 1}`);
const cores$ = sample$.pipe(
  rx.map((sample) => names.map((note, at) => ({ note, value: sample?.cores[at] }))),
);
const cores = card(
  { title: 'Cores' },
  bars({ id: 'cores', items: cores$, unit: '%', max: 100 }),
  tau.button({ id: 'burn', note: 'Hold to load a core', tone: 'accent' }),
);
const machine = row(
  readout({ note: 'Up for', value: tau.poll(() => uptime() / 3600, 60_000), unit: 'h', digits: 1 }),
  readout({ note: 'Load average', value: pick(sample$.asObservable(), 'load'), digits: 2 }),
);

const sampling = (settings$: Settings$): tau.Element =>
  card(
    { title: 'Sampling' },
    select({
      id: 'period',
      note: 'Every',
      look: 'buttons',
      options: PERIODS,
      value: pick(settings$, 'periodMs'),
    }),
    tau.slider({
      id: 'alarm',
      note: 'CPU alarm',
      min: 5,
      max: 100,
      step: 5,
      unit: '%',
      value: pick(settings$, 'alarmAt'),
    }),
  );

function app(
  connection: tau.Connection,
  shared: Record<'charts' | 'settings', tau.Element>,
): unknown {
  const { can, kind, timeZone } = connection.device;
  // In the phone's own time zone, as the charts are.
  const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium', timeZone });
  const lines = event$.pipe(rx.map(({ time, text }) => `${clock.format(time)} ${text}`));
  const events = card({ title: 'Events' }, log({ id: 'events', lines }));

  const mode$ = new rx.BehaviorSubject<'auto' | 'light' | 'dark'>('auto');
  const own = card(
    { title: 'This phone' },
    toggle({
      note: 'Keep the screen on',
      enabled: can.keepAwake,
      onChange: (on) => connection.keepAwake(on),
    }),
    select({ id: 'mode', note: 'Appearance', options: ['auto', 'light', 'dark'], value: mode$ }),
  );
  const ui = connection.show(
    tau.layout(
      { title: 'Monitor', tabs: true, theme: mode$.pipe(rx.map((mode) => ({ mode }))) },
      page({ id: 'Overview', icon: Gauge }, shared.charts),
      page({ id: 'Activity', icon: Activity }, stack(machine, grid(cores, events))),
      page({ id: 'Settings', icon: Settings2 }, stack(grid(shared.settings, own))),
    ),
  );
  record(`${kind === 'tau' ? 'A TAU app' : connection.identity.name} joined`);
  return ui.held('burn').pipe(rx.switchMap((isHeld) => (isHeld ? burn$ : rx.EMPTY)));
}

function watchLoad(server: tau.Server, limit$: rx.BehaviorSubject<number>): tau.Server {
  server.alarm$.subscribe(({ kind, identity }) =>
    record(`Alarm ${kind}${identity ? ` by ${identity.name}` : ''}`),
  );
  const note$ = isHot$.pipe(rx.map((isHot) => isHot && `Over ${limit$.value}% for 5 s`));
  server.alarm('CPU', note$, { goTo: 'Activity' });
  return server;
}

async function main(): Promise<void> {
  const store = await fileStore(file);
  const settings$ = await store.state('settings', Settings, {
    spanMs: 600_000,
    periodMs: 500,
    alarmAt: 80,
  });
  const limit$ = pick(settings$, 'alarmAt');
  const shared = {
    charts: overview(store, pick(settings$, 'spanMs')),
    settings: sampling(settings$),
  };

  isPaused$.subscribe((isPaused) => record(isPaused ? 'Paused' : 'Sampling'));
  const running = rx
    .combineLatest([isPaused$, pick(settings$, 'periodMs')])
    .pipe(rx.switchMap(([isPaused, ms]) => (isPaused ? rx.of(undefined) : sampleEvery(ms))))
    .subscribe(sample$);
  running.add(overLimit(cpu$, limit$).subscribe(isHot$));

  const serving = tau.serve({ ...options, ntfy }, (connection) => app(connection, shared));
  run(
    serving.then((server) => watchLoad(server, limit$)),
    () => (running.unsubscribe(), store.close()),
  );
}

main().catch(exitWith);
