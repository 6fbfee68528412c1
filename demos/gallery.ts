// Every element, each doing something. All state is made inside the app, so each phone has its own.
import { setTimeout } from 'node:timers/promises';
import * as icons from 'lucide-static';
import { BehaviorSubject, combineLatest, map, merge, type Observable, share, timer } from 'rxjs';
import * as tau from '../lib';
import { flags, run } from './support/command-line';
import { schedule, sound } from './support/gallery-cards';
import { dataPage } from './support/gallery-data';

const tick$ = timer(0, 500).pipe(share());
const wave = (phase: number): Observable<number> =>
  tick$.pipe(map((n) => Math.round(50 + 35 * Math.sin(n / 4 + phase))));

const landscape = (sky: string): string => `<svg viewBox="0 0 300 130">
  <clipPath id="c"><rect width="300" height="130" rx="10"/></clipPath><g clip-path="url(#c)">
  <rect width="300" height="130" fill="${sky}"/><circle cx="235" cy="38" r="18" fill="#ffe9a8"/>
  <path d="M0 130 80 40l60 60 40-35 80 65Z" fill="#0005"/><path d="M0 130V105l60-22 90 35 80-25 70 20v17Z" fill="#0007"/></g></svg>`;
const STAR =
  '<svg viewBox="0 0 24 24"><path d="m12 2 3 7 7 .6-5.4 4.8L18.3 22 12 18l-6.3 4 1.7-7.6L2 9.6 9 9Z" fill="#f5b840"/></svg>';

function app(connection: tau.Connection): void {
  const name$ = new BehaviorSubject('');
  const sky$ = new BehaviorSubject('#4c8dff');
  const isOn$ = new BehaviorSubject(true);
  const level$ = new BehaviorSubject(60);
  const stick$ = new BehaviorSubject({ x: 0, y: 0 });
  const font$ = new BehaviorSubject<NonNullable<tau.Theme['font']>>('system');
  const accent$ = new BehaviorSubject<string>('');

  const fields = tau.grid(
    tau.card(
      { title: 'Text', icon: icons.Type },
      tau.textInput({
        id: 'name',
        note: 'Name',
        placeholder: 'Letters only',
        maxLength: 24,
        suggestions: ['Ada', 'Alan', 'Grace'],
        value: name$,
        error: name$.pipe(map((name) => (/\d/.test(name) ? 'A name has no digits' : ''))),
      }),
      tau.textInput({ id: 'secret', note: 'Password', password: true, value: 'hunter2' }),
      tau.textInput({ id: 'notes', note: 'Notes', multiline: true, placeholder: 'Several lines' }),
    ),
    tau.card(
      { title: 'Numbers and choices', icon: icons.Hash },
      tau.row(
        tau.numberInput({ id: 'copies', note: 'Copies', integer: true, min: 1, max: 99 }),
        tau.numberInput({ id: 'offset', note: 'Offset', value: -1.5 }),
      ),
      tau.select({
        id: 'font',
        note: 'Font',
        options: ['system', 'rounded', 'serif', 'mono'],
        value: font$,
      }),
      tau.select({
        id: 'accent',
        note: 'Accent',
        value: accent$,
        options: [
          { value: '', note: 'Blue' },
          { value: '#0d9488', note: 'Teal' },
          { value: '#c026d3', note: 'Pink' },
        ],
      }),
      tau.checkbox({ id: 'more', note: 'Show a hidden label' }),
      tau.label({ id: 'hidden', note: 'Here it is.', tone: 'success', visible: false }),
    ),
    schedule(),
  );

  const controls = tau.grid(
    tau.card(
      { title: 'Lamp', icon: icons.Lightbulb },
      tau.toggle({ id: 'power', note: 'Power', value: isOn$ }),
      tau.slider({ id: 'level', note: 'Brightness', unit: '%', value: level$, enabled: isOn$ }),
      tau.colorInput({ id: 'sky', note: 'Sky', value: sky$ }),
      tau.image({
        id: 'view',
        note: 'Hills under a sky of that colour',
        source: sky$.pipe(map(landscape)),
        zoom: true,
      }),
    ),
    tau.card(
      { title: 'Motor', icon: icons.Joystick },
      tau.pad({
        id: 'stick',
        note: stick$.pipe(map(({ x, y }) => `Joystick: ${x.toFixed(2)}, ${y.toFixed(2)}`)),
        spring: true,
        value: stick$,
      }),
      tau.button({ id: 'jog', tone: 'accent' }),
    ),
    sound(),
  );

  const happenings$ = merge(
    connection.buttonClick$.pipe(map((id) => `click ${id}`)),
    connection.pageSwitch$.pipe(map((id) => `page ${id}`)),
    connection.valueUpdate$.pipe(
      map(({ id, value }) => `${id} = ${id === 'secret' ? '…' : JSON.stringify(value)}`),
    ),
  );
  const outputs = tau.stack(
    tau.row(
      tau.gauge({ id: 'pressure', note: 'Pressure', unit: 'kPa', max: 100, value: wave(3) }),
      tau.readout({ id: 'flow', note: 'Flow', unit: 'l/min', value: wave(0) }),
      tau.readout({
        id: 'lamp',
        note: 'Lamp',
        tone: 'success',
        value: combineLatest([isOn$, level$], (isOn, level) => (isOn ? `${level}%` : 'Off')),
      }),
    ),
    tau.grid(
      tau.card(
        tau.chart({
          id: 'waves',
          note: 'Pump',
          series: { In: wave(0), Out: wave(2) },
          keep: 60,
          min: 0,
          max: 100,
        }),
        tau.progress({ id: 'tank', note: 'Tank', max: 100, value: wave(1) }),
      ),
      tau.card(
        tau.log({ id: 'log', note: 'What you did', lines: happenings$ }),
        tau.progress({ note: 'Listening' }),
        tau.bars({
          note: 'Valves',
          unit: '%',
          max: 100,
          items: combineLatest([wave(0), wave(2)], (inlet, outlet) => [
            { note: 'Inlet', value: inlet },
            { note: 'Outlet', value: outlet },
          ]),
        }),
      ),
    ),
  );

  const ask = async (): Promise<void> => {
    const yes = await connection.confirm('Delete nothing at all?', {
      yes: 'Delete',
      tone: 'danger',
    });
    connection.toast(yes ? 'Nothing was deleted' : 'Nothing was kept', { tone: 'success' });
  };
  const { can } = connection.device;
  const buttons = tau.split(
    { ratio: 0.75 },
    tau.column(
      tau.row(
        tau.button({
          id: 'toast',
          note: 'Toast (T)',
          shortcut: 't',
          tone: 'accent',
          weight: 2,
          enabled: can.toast,
          onClick: () => connection.toast(`Hello, ${name$.value || 'you'}`),
        }),
        tau.button({ id: 'confirm', note: 'Confirm', tone: 'danger', onClick: ask }),
      ),
      tau.row(
        tau.button({
          id: 'vibrate',
          note: 'Vibrate',
          enabled: can.vibrate,
          onClick: () => connection.vibrate([60, 40, 60]),
        }),
        tau.button({
          id: 'notify',
          note: 'Notify',
          enabled: can.notify,
          onClick: () => connection.notify('Gallery', 'A notification'),
        }),
        tau.button({
          id: 'star',
          note: 'Picture',
          image: STAR,
          background: '#3b2f63',
          pressedBackground: '#241c40',
        }),
      ),
      tau.row(
        tau.button({
          id: 'slow',
          note: 'Take 2\u00a0s',
          icon: icons.Hourglass,
          exclusive: true,
          onClick: () => setTimeout(2000),
        }),
        tau.button({
          id: 'link',
          note: 'RxJS',
          icon: icons.ExternalLink,
          href: 'https://rxjs.dev',
        }),
      ),
    ),
    tau.frame(
      tau.row(
        tau.label({
          note: 'Rows and columns share the screen by weight.',
          align: 'start',
          weight: 10,
        }),
        tau.space(),
        tau.button({ id: 'home', note: 'First page', goTo: 'Fields', weight: 8 }),
      ),
    ),
  );

  const theme = combineLatest([font$, accent$], (font, accent) => ({
    font,
    accent: accent || undefined,
  }));
  const ui = connection.show(
    tau.layout(
      { title: 'Gallery', tabs: true, theme },
      tau.page({ id: 'Fields', icon: icons.TextCursorInput }, tau.stack(fields)),
      tau.page({ id: 'Controls', icon: icons.SlidersHorizontal }, tau.stack(controls)),
      tau.page({ id: 'Outputs', icon: icons.ChartLine }, outputs),
      tau.page({ id: 'Data', icon: icons.Table }, dataPage(connection)),
      tau.page({ id: 'Buttons', icon: icons.LayoutGrid }, buttons),
    ),
  );
  ui.value('more').subscribe(ui.visible('hidden'));
  ui.held('jog').subscribe((isHeld) => ui.note('jog').next(isHeld ? 'Running…' : 'Hold to run'));
}

run(tau.serve(flags(), app));
