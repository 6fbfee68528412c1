// A list so long that a phone has only a window of it, and a user who scrolls through it.
import { isDeepStrictEqual as same } from 'node:util';
import { map } from 'rxjs';
import * as tau from '../../lib';
import { hasDraft } from '../../lib/client/kept';
import { below } from '../../lib/testing/shown';

const FILLERS = Array.from({ length: 160 }, (_, at) => `F${at}`);
const IN_VIEW = 3;
const SPARE = 2;

/** The program's own rows come first, so that their changes move all the others. */
const keysOf = (rows: string[]) => [...rows, ...FILLERS];
const keyOf = (row) => below(row).at(-1).note.split(' ').at(-1);

/** Text that waits for Enter is in its row on the server. Text that is no number is only on the phone. */
export const longList = (program, phone: string, { input, button, record }) =>
  tau.list({ id: 'far', windowed: true, items: program.rows$.pipe(map(keysOf)) }, (item$, key) => {
    const [say, count] = [`far say ${key}`, `far count of ${phone} ${key}`];
    item$.subscribe({ complete: () => program.removed(new RegExp(`^far .* ${key}$`), phone) });
    return [
      tau.textInput({ id: 'say', note: say, onSubmit: (text) => record(say, 'submit', text) }),
      tau.numberInput({ id: 'count', max: 1e6, ...input(count, 1) }),
      button(`far go ${key}`, { id: 'go' }),
    ];
  });

/** What one page sees of the list. It asks for rows as the real page does, but with fewer to spare. */
export class Scroller {
  /** The first row in view, less the list's `shift`. */
  private top = 0;
  private asked: string | undefined;
  private askedOf: unknown;
  /** The buttons of all the rows that this connection has had. */
  private readonly buttons = new Set<string>();

  constructor(private readonly screen) {}

  get list() {
    const [list] = this.screen.nodes.get('far') ?? [];
    return list?.window && !this.screen.awaitsLayout ? list : undefined;
  }

  get first(): number {
    const { shift, total } = this.list.window;
    return Math.max(0, Math.min(this.top + shift, total - IN_VIEW));
  }

  get rows() {
    const places = this.list.window.runs.flatMap(([start, count]) =>
      Array.from({ length: count }, (_, at) => start + at),
    );
    return this.list.children.map((row, at) => ({ row, place: places[at] }));
  }

  get inView() {
    const { first, rows } = this;
    return rows.filter(({ place }) => place >= first && place < first + IN_VIEW);
  }

  scrollTo(place: number): void {
    if (this.list) this.top = place - this.list.window.shift;
  }

  /** A request that was on its way may have been lost. */
  welcome(isContinued: boolean): void {
    this.asked = undefined;
    if (!isContinued) this.buttons.clear();
  }

  /** Asks for other rows, if the view or the drafts have changed. */
  look(): void {
    if (!this.list) return;
    const { screen, list, first } = this;
    if (list !== this.askedOf) [this.askedOf, this.asked] = [list, undefined];
    for (const { children } of list.children) this.buttons.add(children.at(-1).id);
    const keep = list.children.flatMap((row) => (hasDraft(screen, row) ? row.id : []));
    const { shift } = list.window;
    const asked = [first - shift, keep].join();
    if (asked === this.asked) return;
    this.asked = asked;
    const [start, count] = [Math.max(0, first - SPARE), IN_VIEW + 2 * SPARE];
    screen.send({ type: 'Window', id: list.id, start, count, first, shift, keep });
  }

  /** Clicks in a row that has left the window, and in one that was never sent. Neither is a deed. */
  clickUnseen(at: number): void {
    if (!this.list) return;
    const gone = [...this.buttons].filter((id) => !this.screen.nodes.has(id));
    for (const id of [gone[at % gone.length], `far/F${at + 60}/go`])
      if (id) this.screen.send({ type: 'ButtonClick', id });
  }
}

export function* windowsAreTrue({ program, phones }) {
  const keys = keysOf(program.rows$.value);
  for (const { name, scroller } of program.isLong ? phones : []) {
    const { list, rows, inView } = scroller;
    if (list.window.total !== keys.length) yield `${name} counts ${list.window.total} rows`;
    if (inView.length < IN_VIEW) yield `${name} has only ${inView.length} of the rows in view`;
    for (const { row, place } of rows)
      if (keyOf(row) !== keys[place]) yield `${name} shows ${keyOf(row)} for ${keys[place]}`;
  }
}

/** Only typing that crosses the end of its row on the way may be lost, which the other claims cover. */
export function* rowsKeepDrafts({ program, phones, isSound, roundTripMs }) {
  for (const { name, deeds, nodes, screen } of isSound ? phones : []) {
    const last = new Map(deeds.map((deed) => [deed.note, deed]));
    for (const { note, kind, time, value, text } of last.values()) {
      const isDraft = /^far say/.test(note) || (/^far count/.test(note) && text !== undefined);
      if (kind !== 'change' || !isDraft || program.hasLeft(name, note, time, roundTripMs)) continue;
      const node = nodes.find((each) => each.note === note);
      const shown = node && (text ? screen.drafts.get(node.id)?.text : node.value);
      if (!same(shown, text ?? value)) yield `${name} shows ${shown} in ${note}`;
    }
  }
}
