// A phone: the real client, and a user who acts on what its screen shows and records each deed.
import { click, clickItem, pressEnter } from '../../lib/client/clicks';
import { createClient } from '../../lib/client/client';
import { followActs } from '../../lib/client/follow';
import { commit, edit } from '../../lib/client/edits';
import { type } from '../../lib/client/typing';
import { enclosing, switchPage } from '../../lib/client/screen';
import { createSession } from '../../lib/client/session';
import { toggled } from '../../lib/protocol/options';
import { HOLD_REPEAT_MS } from '../../lib/protocol/timing';
import { rootsOf } from '../../lib/protocol/tree';
import { below } from '../../lib/testing/shown';
import { DEVICE } from '../support/clients';
import { formThatFailed, Uploads } from './forms';
import type { Way } from './network';
import type { Call, Program } from './program';
import type { Machine, Time } from './time';
import { Scroller } from './windows';

/** Something that the user did. */
export interface Deed extends Pick<Call, 'time' | 'program' | 'note' | 'kind' | 'value'> {
  /** It was typed, or is part of a form. It does not expire. */
  isEntry?: boolean;
  /** The text of an entry that is no value. */
  text?: string;
  /** It was typed in a number's field, and counts only after a pause. */
  hasPause?: boolean;
  /** For a change: what the input showed before. */
  over?: unknown;
  /** For a hold: when the finger lifted. */
  liftedAt?: number;
  /** The note of the Save of the form that it was done in. */
  form?: string;
  /** For a Save: the version that the form showed, and the files that were yet to be sent. */
  version?: number;
  files?: string[];
  /** For a Save: the page said at once that the form was being reverted. */
  wasTooSoon?: boolean;
  /** For a select with `multiple`. */
  tick?: { option: string; isOn: boolean };
}

const DISPLAY = { layout() {}, change() {}, page() {} };
const pick = (all, at) => all[at % all.length];

function nodesBelow(roots, childrenOf = (node) => node.children, found = []) {
  for (const node of roots ?? []) {
    found.push(node);
    nodesBelow(childrenOf(node), childrenOf, found);
  }
  return found;
}

export class Phone {
  readonly deeds: Deed[] = [];
  /** All that the user was told. */
  readonly notices = [];
  /** All that was ever put in the tab's storage. */
  readonly everStored: string[] = [];
  readonly uploads: Uploads;
  machine: Machine;
  client;
  scroller: Scroller;
  alarms = [];
  private session;
  private token: string | undefined;
  private stored: string | undefined;
  private questions = [];
  private fingers = new Set<() => void>();
  private serial = 0;
  private fileInput: string | undefined;

  constructor(
    readonly name: string,
    private readonly number: number,
    private readonly time: Time,
    readonly way: Way,
    program: Program,
  ) {
    this.uploads = new Uploads(program, time, (packet) => this.screen.send(packet));
    this.load();
  }

  get screen() {
    return this.client.screen;
  }

  get isUsable(): boolean {
    const { screen, session } = this;
    return session?.status$.value.state === 'online' && !!screen.layout && !screen.awaitsLayout;
  }

  get nodes() {
    const { layout, dialogs } = this.screen;
    return nodesBelow([...rootsOf(layout), ...dialogs]);
  }

  reload(): void {
    if (!this.session) return;
    this.close();
    this.load();
  }

  close(): void {
    this.client.hide();
    this.uploads.abandon();
    this.session.suspend();
    this.session = undefined;
    this.machine.isEnded = true;
  }

  /** Its steady clock stands still meanwhile, as a phone's does. */
  sleep(ms: number): void {
    const { machine, time, session } = this;
    if (!session) return;
    this.liftFingers();
    this.client.hide();
    machine.blockedUntil = time.now + ms;
    machine.offset -= ms;
    time.after(ms, machine, () => session.probe());
  }

  tap(at: number): void {
    const node = this.find(
      at,
      ({ kind, holdable }) => /^(button|item|toggle)$/.test(kind) && !holdable,
    );
    if (node.kind === 'toggle') return this.edit(node, !node.value);
    if (node.kind === 'item') return (this.record(node, 'click'), clickItem(this.screen, node));
    // With a question, the deed is the answer.
    if (node.confirm) click(this.screen, node);
    else if (!node.busy) this.press(node);
  }

  visit(at: number): void {
    switchPage(this.screen, at % 3 ? 'detail' : 'main', 'user', String(at % 3));
  }

  /** Presses Save or Revert. The last form is that of the topmost dialog, if there is one. */
  finishForm(at: number): void {
    const node = this.find(at, ({ form }) => form === (at % 5 ? 'submit' : 'revert'));
    if (node && !node.busy) this.press(node);
  }

  /** Changes an input of a form. A number may be cleared. */
  fill(at: number): void {
    const node = this.find(at, (each) => 'notify' in each && this.formOf(each));
    if (node?.kind === 'toggle') this.edit(node, !node.value);
    else if (node?.optional && at % 3 === 0) this.typeInto(node, '', { value: '' });
    else if (node) this.enterUnique(node, at % 7 === 0);
  }

  upload(ms: number): void {
    const node = this.find(0, ({ kind }) => kind === 'fileInput');
    if (node) this.uploads.choose((this.fileInput = node.id), `file ${this.unique()}`, ms);
  }

  /** Closes the topmost dialog, and agrees to discard what is in it. */
  dismiss(): void {
    const dialog = this.screen.dialogs.at(-1);
    if (!dialog) return;
    this.record(
      below(dialog).findLast(({ form }) => form === 'revert'),
      'click',
    );
    this.screen.send({ type: 'Dismiss', id: dialog.id });
  }

  /** The note of the Save of the form around a node. */
  formOf(node): string | undefined {
    const form = enclosing(this.screen, node, 'form');
    return form && below(form).findLast((each) => each.form === 'submit').note;
  }

  /** What the inputs of the form around a node show, by their notes. Text that is no value is NaN. */
  shownIn(node) {
    const inputs = below(enclosing(this.screen, node, 'form')).filter((each) => 'notify' in each);
    const valueOf = ({ id, value }) => {
      const { fault, typing } = this.screen.drafts.get(id) ?? {};
      return fault ? NaN : (typing?.value ?? value);
    };
    return Object.fromEntries(inputs.map((input) => [input.note, valueOf(input)]));
  }

  tick(at: number): void {
    const node = this.find(0, ({ multiple }) => multiple);
    const option = pick(node.options, at).value;
    const tick = { option, isOn: !node.value.includes(option) };
    this.edit(node, toggled(node, option), { tick });
  }

  /** Moves one row to before another, or to the end. */
  move(at: number, to: number): void {
    const rows = this.nodes.filter(({ kind }) => kind === 'movable');
    const keyOf = (row) => row && below(row).at(-1).note.replace('delete ', '');
    const [row, before] = [pick(rows, at), rows[to % (rows.length + 1)]];
    if (!row || before === row || before === rows[rows.indexOf(row) + 1]) return;
    this.record({ note: `move ${keyOf(row)}` }, 'move', keyOf(before));
    commit(this.screen);
    this.screen.send({ type: 'Move', id: row.id, before: before?.id });
  }

  slide(): void {
    const slider = this.find(0, ({ kind }) => kind === 'slider');
    this.edit(slider, this.unique());
  }

  type(at: number, isInvalid: boolean): void {
    this.enterUnique(
      this.find(at, ({ kind }) => /^(text|number)Input$/.test(kind)),
      isInvalid,
    );
  }

  private enterUnique(node, isInvalid: boolean): void {
    const isNumber = node.kind === 'numberInput';
    const value = isNumber ? this.unique() : `${node.note} typed ${this.unique()}`;
    const text = isNumber && isInvalid ? `${value}x` : String(value);
    // Invalid text takes the field back to what it held before.
    const before = this.screen.drafts.get(node.id)?.before ?? node.value;
    this.typeInto(node, text, text === String(value) ? { value } : { value: before, text });
  }

  private typeInto(node, text: string, deed): void {
    const hasPause = node.kind === 'numberInput';
    this.record(node, 'change', undefined, { ...deed, isEntry: true, hasPause });
    type(this.screen, node, text);
  }

  /** Does something, if the page takes input. */
  act(run: () => void): void {
    if (!this.isUsable) return;
    run();
    this.scroller.look();
  }

  leaveField(): void {
    commit(this.screen);
  }

  /** Types in a row of the long list. */
  typeFar(at: number): void {
    const node = this.find(at, ({ note }) => /^far (say|count)/.test(note));
    if (node) this.enterUnique(node, at % 4 === 1);
  }

  enter(at: number): void {
    const node = this.find(at, ({ submits }) => submits);
    this.record(node, 'submit', node.value);
    pressEnter(this.screen, node);
  }

  /** Sends a draft that the page has marked. */
  sendDraft(at: number): void {
    const node = this.find(at, ({ id }) => this.screen.drafts.get(id)?.isKept);
    if (!node || this.screen.drafts.get(node.id).fault) return;
    this.edit(node, node.value, { isEntry: true });
  }

  hold(at: number, ms: number): void {
    const node = this.find(at, ({ holdable }) => holdable);
    if (!node || this.fingers.size > 0) return;
    const send = (phase) => this.screen.send({ type: 'Hold', id: node.id, phase });
    this.record(node, 'hold');
    const deed = this.deeds.at(-1);
    commit(this.screen);
    send('down');
    this.keepFinger(node, ms, () => {
      deed.liftedAt = this.time.now;
      send('up');
    });
  }

  push(ms: number): void {
    const node = this.find(0, ({ spring }) => spring);
    if (this.fingers.size > 0) return;
    this.edit(node, { x: this.unique() / 1e6, y: 0 });
    const isThere = () => this.screen.nodes.get(node.id)?.includes(node);
    this.keepFinger(node, ms, () => isThere() && edit(this.screen, node, { x: 0, y: 0 }));
  }

  answer(): void {
    const question = this.questions.shift();
    if (!question) return;
    this.record(question, 'answer');
    this.screen.send({ type: 'Answer', id: question.id, yes: true });
  }

  private load(): void {
    this.alarms = [];
    const { time, way } = this;
    const machine = (this.machine = { offset: this.number * 1000 - time.now, blockedUntil: 0 });
    time.after(100, machine, () => {
      const session = createSession({
        open: () => way.open(machine),
        introduce: () => ({
          device: {
            ...DEVICE,
            deviceId: this.name,
            features: ['acts', 'alarms', 'revise', 'splice', 'empty', 'window'],
          },
          token: this.token,
        }),
        welcome: (signal) => {
          client.welcome(signal, this.token !== undefined);
          this.token = signal.token;
          this.scroller.welcome(signal.continued);
          if (!signal.continued) this.uploads.abandon();
          else this.uploads.ask(this.fileInput);
        },
        packet: (packet) => {
          const left = client.receive(packet);
          this.scroller.look();
          if (left?.type === 'Toast')
            this.notices.push({
              why: 'not saved',
              form: formThatFailed(left.note),
              time: time.now,
            });
          if (left?.type === 'Alarms') this.alarms = left.alarms;
          const isNew =
            left?.type === 'Confirm' && !this.questions.some(({ id }) => id === left.id);
          if (isNew) this.questions.push(left);
          if (left?.type === 'WithdrawConfirm')
            this.questions = this.questions.filter(({ id }) => id !== left.id);
          if (left && 'transfer' in left) this.uploads.receive(left);
        },
      });
      const storage = {
        get: () => this.stored,
        set: (text) => this.everStored.push((this.stored = text) ?? ''),
      };
      const client = createClient(session, DISPLAY, storage);
      followActs(client);
      [this.session, this.client] = [session, client];
      this.scroller = new Scroller(client.screen);
      client.screen.notice$.subscribe((notice) => this.notices.push({ ...notice, time: time.now }));
      session.status$.subscribe(({ state }) => {
        if (state === 'online') return;
        this.liftFingers();
        this.questions = [];
      });
      session.connect();
    });
  }

  private press(node): void {
    if (node.form !== 'submit') this.record(node, 'click');
    else {
      const version = Number(this.find(0, ({ note }) => /^version/.test(note))?.note.slice(8));
      const files = node.note === 'save' ? this.uploads.queue.map(({ name }) => name) : [];
      this.record(node, 'save', this.shownIn(node), { version, files });
    }
    const told = this.notices.length;
    // The page takes the user to a field that holds no value, which says why.
    if (click(this.screen, node)) this.deeds.pop();
    else if (this.notices[told]?.why === 'reverting') this.deeds.at(-1).wasTooSoon = true;
  }

  private find(at: number, test) {
    const { screen, scroller } = this;
    const { list } = scroller;
    const inReach = (node) =>
      node === list ? scroller.inView.map(({ row }) => row) : node.children;
    const nodes = nodesBelow([...rootsOf(screen.layout), ...screen.dialogs], inReach);
    return pick(nodes.filter(test), at);
  }

  /** A number that no other deed has. */
  private unique(): number {
    return ++this.serial * 10 + this.number;
  }

  private record(node, kind: Deed['kind'], value?, more?): void {
    const { time, screen } = this;
    const { note } = node;
    const deed = {
      time: time.now,
      program: screen.layout.title,
      note,
      kind,
      value,
      form: this.formOf(node),
      over: screen.drafts.get(node.id)?.typing?.value ?? node.value,
    };
    this.deeds.push({ ...deed, ...more });
  }

  private edit(node, value, more?): void {
    this.record(node, 'change', value, { isEntry: !!this.formOf(node), ...more });
    edit(this.screen, node, value);
  }

  private keepFinger({ id }, ms: number, lift: () => void): void {
    const still = () => this.screen.send({ type: 'Hold', id, phase: 'still' });
    const timers = [setInterval(still, HOLD_REPEAT_MS), setTimeout(end, ms)];
    const fingers = this.fingers.add(end);
    function end() {
      timers.forEach(clearTimeout);
      fingers.delete(end);
      lift();
    }
  }

  private liftFingers(): void {
    for (const lift of this.fingers) lift();
  }
}
