import { type Message, messageRule } from '../layout/widgets/custom-messages';
import { TauError } from '../protocol/errors';
import { Slot, type SlotOwner } from './slot';

const MAX_WAITING = 10_000;
const MAX_WAITING_LENGTH = 8 * 2 ** 20;

/** The messages to a custom widget. Each emission is kept, in order, until it is handed on. */
export class MessageSlot extends Slot {
  private waiting: Message[] = [];
  private length = 0;
  private hasOverflowed = false;

  constructor(owner: SlotOwner, name: string) {
    super(owner, name, messageRule, undefined, false);
  }

  /** Hands on all that waits, and then whatever that causes to be emitted. */
  drain(send: (message: Message) => void): void {
    for (const message of this.waiting) send(message);
    [this.waiting, this.length, this.hasOverflowed] = [[], 0, false];
    this.take();
  }

  protected override store(value: unknown): void {
    const { waiting, owner } = this;
    // Only a queue is measured, so a message that goes out at once is spared that.
    const last = waiting.at(-1);
    if (last && !this.hasOverflowed) this.length += JSON.stringify(last).length;
    if (waiting.length < MAX_WAITING && this.length < MAX_WAITING_LENGTH)
      return void waiting.push(value as Message);
    if (this.hasOverflowed) return;
    this.hasOverflowed = true;
    const fault = `More than ${MAX_WAITING} messages or 8 MiB were waiting for ${owner.description}`;
    owner.report(new TauError('limit', `${fault} to be shown. The rest were left out.`));
  }
}
