// An act expires. This is the one place that says whether one came in time, and that answers it.
import { isLeft } from 'fp-ts/Either';
import type { Dialect } from '../dialect/dialect';
import type { Mergeable } from '../dialect/outlet';
import { neverExpires } from '../protocol/acts';
import type { ClientPacket } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import { quote, TauError } from '../protocol/errors';
import type { ServerPacketOf } from '../protocol/server-packets';
import type { ReceivedAct } from '../protocol/session';
import { EXPIRE_MS, HOLD_EXPIRY_MS } from '../protocol/timing';
import { same } from '../protocol/values';
import type { Instance } from '../scene/instance';
import type { Multicast } from '../streams/multicast';
import { unblockedSince, unwatchBlocks, watchBlocks } from '../time/blocks';
import { Usual } from '../time/usual';
import type { Events } from './events';
import type { Outbound } from './outbound';

type Why = ServerPacketOf<'ActFailed'>['why'];

export class Acts implements Mergeable {
  hasChanges = false;
  private isEnded = false;
  private readonly usual = new Usual(0);
  /** How long the act that started the last hold was on its way. */
  private holdDelayMs = 0;
  private seen = 0;
  /** The last act that was late. Until the client has heard of that, its screen shows what is not so. */
  private missed = 0;
  private missedId = '';
  /** The act that is being routed. */
  private current: { readonly edit: number; readonly id: string } | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly outbound: Outbound,
    private readonly events: Events,
    private readonly context: Context,
  ) {
    watchBlocks();
    dialect.scene.input.failure$.listen(this);
  }

  /** Takes each refusal, and each instance whose handler has failed. */
  next(failure: 'refused' | Instance): void {
    if (failure !== 'refused') this.tell('error', failure.node.id);
    else if (this.current) this.tell('refused', this.current.id, this.current.edit);
  }

  /** Takes the time at which the client sent something that has just come, and gives how late it is. */
  measure(at: number): number {
    const now = performance.now();
    const ms = Math.max(0, unblockedSince(at, now));
    const lateMs = ms - Math.min(this.usual.ms, this.expireMs);
    this.usual.add(ms, now);
    return lateMs;
  }

  /** Whether a `still` is too old to show that the finger is there, as on a link that falls behind. */
  isOldHold(at: number): boolean {
    return unblockedSince(at, performance.now()) - this.holdDelayMs > HOLD_EXPIRY_MS;
  }

  /** Passes an act's packet on if it still counts. */
  receive(act: ReceivedAct, packet$: Multicast<ClientPacket>): void {
    const { edit, packet } = act;
    if (isLeft(packet)) {
      this.context.report(packet.left, 'client');
      this.tell('refused', '', edit);
    } else {
      const id = 'id' in packet.right ? packet.right.id : '';
      this.current = { edit, id };
      if (this.counts(act, packet.right, id)) packet$.emit(packet.right);
      this.current = undefined;
    }
    this.seen = edit;
    this.hasChanges = true;
    this.outbound.merge(this);
  }

  /** A client that was reloaded shows nothing of its earlier acts. */
  forget(): void {
    this.missed = 0;
  }

  end(): void {
    if (!this.isEnded) unwatchBlocks();
    this.isEnded = true;
  }

  write(): void {
    if (!this.hasChanges) return;
    this.hasChanges = false;
    // What an act has changed goes first, so that the client can tell that the act caused it.
    if (this.dialect.hasChanges) this.dialect.write();
    this.outbound.append({ type: 'ActsSeen', edit: this.seen });
  }

  private get expireMs(): number {
    return this.context.expireMs ?? EXPIRE_MS;
  }

  private counts(act: ReceivedAct, packet: ClientPacket, id: string): boolean {
    const { scene } = this.dialect;
    const target = scene.find(id);
    const isLate = this.measure(act.at) > this.expireMs;
    if (!isLate && (packet.type === 'Hold' || target?.node.kind === 'pad'))
      this.holdDelayMs = Math.max(0, unblockedSince(act.at, performance.now()));
    if (neverExpires(packet, target?.node)) return true;
    // A newer value puts right the input that was missed, and a repeat is checked in its own way.
    const isEdit = 'value' in packet;
    const isExempt = isEdit && (id === this.missedId || act.ifStill !== undefined);
    const isStale = (act.after ?? 0) < this.missed && !isExempt;
    const why = isLate || isStale ? 'late' : this.whyNotRepeat(act, id);
    if (!why) return true;
    // A tap that was only made too soon leaves nothing false on the screen.
    if (isLate || isEdit) [this.missed, this.missedId] = [act.edit, id];
    this.tell(why, id, act.edit);
    if (target) scene.input.putRight(target);
    if (packet.type === 'Answer') this.events.emit('unanswered', id);
    const cause = isLate
      ? `it came more than ${this.expireMs} ms late (expireMs)`
      : 'the screen that it was made on was out of date';
    const message = `An act on ${target?.mention ?? quote(id)} was refused: ${cause}.`;
    this.context.report(new TauError('refused-input', message), 'client');
    return false;
  }

  /** An entry that is sent again must not replace what somebody has set since. */
  private whyNotRepeat({ ifStill }: ReceivedAct, id: string): Why | undefined {
    const slot = ifStill === undefined ? undefined : this.dialect.scene.find(id)?.prop('value');
    return slot && !same(slot.value ?? '', ifStill) ? 'changed' : undefined;
  }

  /** It passes the state that waits, which would otherwise replace what the user entered. */
  private tell(why: Why, id: string, edit?: number): void {
    this.outbound.append({ type: 'ActFailed', id, why, edit });
    this.outbound.count();
  }
}
