// The messages to a browser's custom widgets. None goes ahead of the packet that brings its widget.
import type { MessageSlot } from '../scene/message-slot';
import type { Outlet } from './outlet';

export class Messages {
  /** The id of each widget that the client has been sent. */
  private readonly ids = new WeakMap<MessageSlot, string>();
  private coming: [MessageSlot, string][] = [];

  constructor(private readonly outlet: Outlet) {}

  /** Its widget is in the packet that is being made. */
  expect(slot: MessageSlot, id: string): void {
    this.coming.push([slot, id]);
  }

  /** That packet has been appended, so what has waited for it follows. */
  follow(): void {
    for (const [slot, id] of this.coming.splice(0)) {
      slot.drain((message) => this.outlet.append({ type: 'Message', id, ...message }));
      this.ids.set(slot, id);
    }
  }

  /** Sends what a slot holds, unless its widget is yet to be sent. */
  post(slot: MessageSlot): void {
    const id = this.ids.get(slot);
    if (id) slot.drain((message) => this.outlet.post({ type: 'Message', id, ...message }));
  }
}
