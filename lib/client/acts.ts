// Every act of the user passes through here. It is given its time, followed until the server has
// answered, and taken back if it did not count.
import { type ActPacket, isAct, neverExpires } from '../protocol/acts';
import type { ClientPacket } from '../protocol/client-packets';
import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacketOf } from '../protocol/server-packets';
import { EXPIRE_MS, STALLED_MS, WAITING_MS } from '../protocol/timing';
import { isInput, propsOf } from '../protocol/tree';
import type { Value } from '../protocol/values';
import { Usual } from '../time/usual';
import { draftOf, isEntry, report } from './edits';
import { enclosing, findInput, type Notice, noteOf, type Screen } from './screen';
import type { Session } from './session';

/** An act that has been sent. */
export interface Sent {
  readonly packet: ActPacket;
  readonly edit: number;
  readonly madeAt: number;
  /** What it was aimed at, which may have left since. */
  readonly node: LayoutNode | undefined;
  /** For an edit: what the input held before. */
  was?: Value;
  hasCounted?: boolean;
}

type Why = Exclude<Notice['why'], 'lost'> | 'changed';

const CHECK_MS = 100;

export class Acts {
  /** Those that have had no answer, oldest first. */
  pending: Sent[] = [];
  private roundTrip = new Usual(0);
  /** The last act of which the server has said that it was late. */
  private after: number | undefined;
  private check: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly session: Pick<Session, 'send' | 'ping' | 'serverTime'>,
  ) {}

  /** For an edit, `was` is what its input held. With `isRepeat`, it counts only if that still holds. */
  send(packet: ClientPacket, was?: Value, isRepeat = false): void {
    const { screen, session, after } = this;
    const at = session.serverTime();
    if (packet.type === 'Hold' && packet.phase === 'still') return session.send({ ...packet, at });
    if (at === undefined || !isAct(packet)) return session.send(packet);
    const edit = ('edit' in packet && packet.edit) || ++screen.edit;
    const node = screen.nodes.get(packet.id)?.[0];
    const sent = { packet, edit, node, was, madeAt: performance.now() };
    if (screen.isStalled$.value && !this.isEntry(sent) && !neverExpires(packet, node))
      return this.fail(sent, 'stalled');
    if (this.isSaveDuringRevert(sent)) return this.fail(sent, 'reverting');
    this.pending.push(sent);
    this.check ??= setInterval(() => this.showWaits(), CHECK_MS);
    session.send({ type: 'Act', packet, edit, at, after, ifStill: isRepeat ? was : undefined });
  }

  receive(packet: ServerPacketOf<'ActsSeen' | 'ActFailed'>): void {
    if (packet.type === 'ActsSeen') {
      for (const sent of this.take(({ edit }) => edit <= packet.edit)) {
        sent.hasCounted = true;
        this.roundTrip.add(performance.now() - sent.madeAt);
      }
    } else if (packet.why === 'error') {
      const { id } = packet;
      this.screen.notice$.next({ why: 'error', id, note: noteOf(this.screen.nodes.get(id)?.[0]) });
    } else {
      if (packet.why !== 'refused') this.after = packet.edit;
      // This page may have the server's time wrong, as it does after a sleep.
      if (packet.why === 'late') this.session.ping();
      for (const sent of this.take(({ edit }) => edit === packet.edit)) {
        this.roundTrip.add(performance.now() - sent.madeAt);
        this.fail(sent, packet.why);
      }
    }
    this.showWaits();
  }

  /** The link is back, with this round trip, and the acts after `seen` were lost with the last socket. */
  resume(seen: number, roundTripMs: number): void {
    this.roundTrip = new Usual(roundTripMs);
    const lost = this.pending.filter(({ edit }) => edit > seen);
    for (const sent of lost) {
      this.take((each) => each === sent);
      const { packet } = sent;
      const node = this.screen.nodes.get(packet.id)?.[0];
      if (node && neverExpires(packet, node)) this.sendAgain(packet);
      else this.fail(sent, 'late');
    }
    this.showWaits();
  }

  /** The connection is another one, so no answer will come. The entries among them stay as drafts. */
  abandon(roundTripMs: number): void {
    this.roundTrip = new Usual(roundTripMs);
    this.after = undefined;
    for (const sent of this.take(() => true)) {
      if (this.isEntry(sent)) this.keep(sent);
      else this.fail(sent, 'unsure');
    }
    this.showWaits();
  }

  /** Whether an act is typing, or another edit that takes effect only later. */
  isEntry({ packet, node }: Sent): boolean {
    return 'value' in packet && node !== undefined && isEntry(this.screen, node);
  }

  /** Until Revert has been answered, the inputs show other values than a Save would submit. */
  private isSaveDuringRevert(sent: Sent): boolean {
    const formOf = ({ node }: Sent, role: string): LayoutNode | undefined =>
      node?.kind === 'button' && node.form === role
        ? enclosing(this.screen, node, 'form')
        : undefined;
    const form = formOf(sent, 'submit');
    return form !== undefined && this.pending.some((it) => formOf(it, 'revert')?.id === form.id);
  }

  private take(which: (sent: Sent) => boolean): Sent[] {
    const taken = this.pending.filter(which);
    this.pending = this.pending.filter((sent) => !taken.includes(sent));
    return taken;
  }

  private sendAgain(packet: ActPacket): void {
    const input = findInput(this.screen, packet.id);
    if (input) report(this.screen, input, true);
    else this.send(packet);
  }

  /** Puts the screen right, and tells the user. */
  private fail(sent: Sent, why: Why): void {
    const { screen } = this;
    const { packet, edit, was } = sent;
    const { id } = packet;
    const edits = this.pending.filter((each) => each.packet.id === id && 'value' in each.packet);
    const later = 'value' in packet ? edits.find((each) => each.edit > edit) : undefined;
    if (later) later.was = was;
    const node = screen.nodes.get(id)?.[0];
    if (this.isEntry(sent)) return later ? undefined : this.failEntry(sent, why);
    if (node && isInput(node) && packet.type === 'Submit') draftOf(screen, id).isUnsaved = true;
    if (node && was !== undefined && !later) {
      draftOf(screen, id).edit = edits.at(-1)?.edit ?? 0;
      propsOf(node).value = was;
      screen.display.change(node, 'value');
    }
    if (node?.kind === 'button' && node.busy && why !== 'refused') {
      node.busy = false;
      screen.display.change(node, 'busy');
    }
    // A form says by itself why it was not saved.
    if (why === 'refused' && node?.kind === 'button' && node.form) return;
    screen.notice$.next({ why: why === 'changed' ? 'late' : why, id, note: noteOf(sent.node) });
  }

  /** An entry that was late is sent again. If something else has been set since, it stays as a draft. */
  private failEntry(sent: Sent, why: Why): void {
    const { screen } = this;
    const input = findInput(screen, sent.packet.id);
    if (input && why === 'late' && input.notify && !screen.drafts.get(input.id)?.isKept) {
      draftOf(screen, input.id).known = sent.was;
      report(screen, input, true, true);
    } else this.keep(sent);
  }

  private keep({ packet, node, was }: Sent): void {
    const { screen } = this;
    const input = findInput(screen, packet.id);
    if (input) {
      Object.assign(draftOf(screen, input.id), { edit: 0, known: was, isKept: input.notify });
      screen.display.change(input, 'mark');
    } else if (node && isInput(node) && 'value' in packet) {
      // No later act of the user's makes up for it.
      screen.left$.next({ node, draft: { edit: Infinity, typing: { value: packet.value } } });
    }
  }

  private showWaits(): void {
    const { screen, pending } = this;
    const dueAt = performance.now() - Math.min(this.roundTrip.ms, EXPIRE_MS);
    const before = screen.waiting;
    screen.waiting = new Set(
      pending.flatMap(({ madeAt, packet }) => (dueAt - madeAt >= WAITING_MS ? packet.id : [])),
    );
    for (const id of [...before, ...screen.waiting]) {
      const node = before.has(id) !== screen.waiting.has(id) && screen.nodes.get(id)?.[0];
      if (node) screen.display.change(node, 'mark');
    }
    const isStalled = dueAt - (pending[0]?.madeAt ?? Infinity) >= STALLED_MS;
    if (isStalled !== screen.isStalled$.value) screen.isStalled$.next(isStalled);
    if (pending.length > 0) return;
    clearInterval(this.check);
    this.check = undefined;
  }
}
