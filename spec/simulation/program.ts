// The program: a real server with a panel of every kind of input, which records all that reaches it.
// Each element has a note of its own, so that a record says exactly which one was reached.
import { BehaviorSubject, map, skipWhile } from 'rxjs';
import * as tau from '../../lib';
import { runApp } from '../../lib/connection/app';
import { Connection } from '../../lib/connection/connection';
import { createBrowserHandshake } from '../../lib/server/browser-handshake';
import { toSettings } from '../../lib/server/options';
import { closeRegistry, createRegistry } from '../../lib/server/registry';
import { aliasForm, SETTINGS, settingsForm } from './forms';
import { alarmsOf, outputsOf } from './outputs';
import type { Machine, Time } from './time';
import { longList } from './windows';

export const EXPIRE_MS = 3000;
export const RESUME_MS = 20_000;

/** One call of a handler. */
export interface Call {
  time: number;
  phone: string;
  program: string;
  note: string;
  kind: 'click' | 'change' | 'submit' | 'hold' | 'answer' | 'save' | 'move';
  value?: unknown;
  /** When its connection began. */
  since: number;
  /** For a change or a Save: the value that it replaced, and who had set that, and when. */
  replaced?: { value: unknown; by: string; time: number };
}

export class Program {
  readonly calls: Call[] = [];
  /** Each value that a phone sent and the layout allowed, even if the input held it already. */
  readonly offers: { time: number; phone: string; value: unknown }[] = [];
  /** When elements left. `notes` matches theirs. `from` is the phone whose window a row left. */
  readonly removals: { time: number; notes: RegExp; from?: string }[] = [];
  /** Each hold of a button, with its end once that has come. */
  readonly holds: { call: Call; endedAt?: number }[] = [];
  /** Each order that the rows have had, and from when. */
  readonly orders: { time: number; rows: string[] }[] = [];
  readonly blocks: { from: number; to: number }[] = [];
  readonly faults: string[] = [];
  name = 'kiln';
  server: { machine: Machine; pool; accept; registry };
  /** The shared value of each input, by its note. */
  values: Map<string, BehaviorSubject<unknown>>;
  rows$: BehaviorSubject<string[]>;
  part$: BehaviorSubject<number>;
  /** The latest view of each phone. */
  readonly views = new Map<string, tau.View>();
  private shows$: BehaviorSubject<number>;
  private writes: Map<string, Call['replaced']>;
  private runs = 0;
  private serial = 0;

  /** With `isLong`, the panel has a list with a window. */
  constructor(
    private readonly time: Time,
    readonly isLong: boolean,
  ) {
    this.start();
  }

  /** It starts with all its values lost, and each other time with one more field at the top. */
  start(): void {
    const machine = { offset: ++this.runs * 7777 - this.time.now, blockedUntil: 0, isAsync: true };
    const settings = toSettings({ name: this.name, resumeMs: RESUME_MS, pairing: false });
    const registry = createRegistry(settings, {
      pairing: undefined,
      report: (error, blame) =>
        // A Save that fails after its form has left is reported.
        !/^Disk full/.test(error.cause) &&
        !/^file \d+:|reloaded/.test(error.cause?.message) &&
        (blame === 'program' || !/^(refused-input|limit|transfer-failed)$/.test(error.code)) &&
        this.faults.push(error.message),
      startApp: (session) => {
        alarms.greet(session);
        runApp((each) => this.app(each), new Connection(session), session);
      },
    });
    const accept = createBrowserHandshake(registry, 'build');
    this.server = { machine, registry, accept, pool: registry.pool };
    this.rows$ = new BehaviorSubject(this.rows$?.value.slice(1) ?? ['A', 'B', 'C']);
    const alarms = alarmsOf(registry, this.rows$);
    this.rows$.subscribe((rows) => this.orders.push({ time: this.time.now, rows }));
    this.part$ = new BehaviorSubject(++this.serial);
    this.shows$ = new BehaviorSubject(0);
    [this.values, this.writes] = [new Map(), new Map()];
  }

  stop(): void {
    this.removed(/^/);
    closeRegistry(this.server.registry);
    this.server.machine.isEnded = true;
  }

  insert(at: number): void {
    const rows = this.rows$.value;
    this.rows$.next(rows.toSpliced(at % (rows.length + 1), 0, `R${++this.serial}`));
  }

  remove(at: number): void {
    const rows = this.rows$.value;
    this.removed(new RegExp(` ${rows[at % rows.length]}$`));
    this.rows$.next(rows.toSpliced(at % rows.length, 1));
  }

  reorder(): void {
    this.rows$.next(this.rows$.value.toReversed());
  }

  swap(): void {
    this.removed(/^part /);
    this.part$.next(++this.serial);
  }

  show(): void {
    this.removed(/^/);
    this.shows$.next(this.shows$.value + 1);
  }

  go(at: number): void {
    for (const ui of this.views.values()) ui.go(at % 3 ? 'detail' : 'main', at % 3);
  }

  /** The program sets one of its texts itself. */
  write(at: number): void {
    const texts = [...this.values].filter(([, { value }]) => typeof value === 'string');
    if (texts.length === 0) return;
    const [note, value$] = texts[at % texts.length];
    value$.next(`program ${++this.serial}`);
    this.writes.set(note, { value: value$.value, by: 'program', time: this.time.now });
  }

  block(ms: number): void {
    const { now } = this.time;
    this.server.machine.blockedUntil = now + ms;
    this.blocks.push({ from: now, to: now + ms });
  }

  removed(notes: RegExp, from?: string): void {
    this.removals.push({ time: this.time.now, notes, from });
  }

  /**
   * Whether an element left while an act of that time was on its way or, unless it only left a
   * window, at any time up to `until`.
   */
  hasLeft(phone: string, note: string, at: number, roundTripMs: number, until = Infinity): boolean {
    const slackMs = roundTripMs + 100;
    return this.removals.some(
      ({ time, notes, from }) =>
        (from ?? phone) === phone &&
        notes.test(note) &&
        time >= at - slackMs &&
        time <= (from ? at : until) + slackMs,
    );
  }

  private shared(note: string, first: unknown): BehaviorSubject<never> {
    if (!this.values.has(note)) {
      this.values.set(note, new BehaviorSubject(first));
      this.writes.set(note, { value: first, by: 'program', time: -Infinity });
    }
    return this.values.get(note) as never;
  }

  private app(connection: Connection) {
    const { time, name: program } = this;
    const [phone, since] = [connection.device.deviceId, time.now];
    const record = (note, kind, value?, replaced?) =>
      void this.calls.push({ time: time.now, phone, program, note, kind, value, since, replaced });
    const input = (note, first) => ({
      note,
      value: this.shared(note, first),
      onChange: (value) => {
        record(note, 'change', value, this.writes.get(note));
        this.writes.set(note, { value, by: phone, time: time.now });
      },
    });
    const button = (note, more?) =>
      tau.button({ note, onClick: () => record(note, 'click'), ...more });
    const onHold = (note) => {
      let hold;
      return (isHeld) => {
        if (isHeld === (hold !== undefined)) this.faults.push(`${note} was told ${isHeld} twice`);
        if (isHeld) {
          record(note, 'hold');
          this.holds.push((hold = { call: this.calls.at(-1) }));
        } else if (hold) [hold.endedAt, hold] = [time.now, undefined];
      };
    };
    const ask = async () => {
      record('ask', 'click');
      const note = `question ${++this.serial}`;
      if (await connection.confirm(note)) record(note, 'answer');
    };
    const recordSave = (note, kind, value) => {
      record(note, kind, value, this.writes.get('form'));
      this.writes.set('form', { value, by: phone, time: time.now });
    };
    const onMove = (key, before) => record(`move ${key}`, 'move', before);
    const open = () => {
      const n = ++this.serial;
      record('open', 'click');
      void connection
        .dialog({}, (close) => aliasForm(n, record, close))
        .then(() => this.removed(new RegExp(`^(alias|apply) ${n}$`)));
    };
    connection.valueUpdate$.subscribe(({ value }) =>
      this.offers.push({ time: time.now, phone, value }),
    );

    const panel = tau.stack(
      this.runs % 2 === 0 && tau.textInput(input('extra', '')),
      tau.textInput(input('nameless', '')),
      tau.textInput({ id: 'title', ...input('title', '') }),
      tau.textInput({ id: 'pin', password: program === 'kiln', ...input('pin', '') }),
      tau.textInput({ id: 'say', note: 'say', onSubmit: (text) => record('say', 'submit', text) }),
      tau.numberInput({ id: 'target', max: 1e6, ...input('target', 1) }),
      tau.slider({ id: 'fan', min: 0, max: 1e6, step: 1, ...input('fan', 0) }),
      tau.select({ multiple: true, options: ['lawn', 'beds', 'pots'], ...input('zones', []) }),
      tau.pad({ spring: true, ...input('stick', { x: 0, y: 0 }) }),
      tau.toggle(input('mute', false)),
      outputsOf(this.rows$),
      button('start'),
      button('wipe', { confirm: 'wipe?', onClick: () => record('wipe?', 'answer') }),
      button('ask', { onClick: ask }),
      tau.button({ id: 'jog', note: 'jog' }),
      tau.list({ id: 'rows', items: this.rows$, onMove }, (_, key) =>
        tau.item(
          { note: `show ${key}`, onClick: () => record(`show ${key}`, 'click') },
          tau.textInput({ id: 'name', ...input(`name ${key}`, '') }),
          tau.toggle(input(`on ${key}`, false)),
          tau.button({ note: `nudge ${key}`, onHold: onHold(`nudge ${key}`) }),
          tau.menu(button(`delete ${key}`)),
        ),
      ),
      this.isLong && longList(this, phone, { input, button, record }),
      this.part$.pipe(
        map((n) => [
          tau.textInput({ id: 'memo', ...input(`part memo ${n}`, '') }),
          button(`part go ${n}`, { id: 'go' }),
        ]),
      ),
      button('open', { onClick: open }),
      settingsForm(this.shared('form', SETTINGS), recordSave, () => ++this.serial),
    );
    return this.shows$.subscribe(() => {
      const ui = connection.show(
        tau.layout(
          { title: program, footer: button('stop', { expires: false }) },
          tau.page('main', panel),
          tau.page('detail', (key) => tau.label(`about ${key}`)),
        ),
      );
      this.views.set(phone, ui);
      ui.held('jog')
        .pipe(skipWhile((isHeld) => !isHeld))
        .subscribe(onHold('jog'));
    });
  }
}
