import type { Instance } from '../../scene/instance';

/**
 * TAU does not number edits, so one may pass the server's own value in flight and leave the two ends
 * swapped. An edit that is made soon after a value was sent is to be checked at the next heartbeat.
 */
export class Crossings {
  private beats = 0;
  private layoutSentAt = -Infinity;
  private valueSentAt: WeakMap<Instance, number> | undefined;
  private suspects: Set<Instance> | undefined;

  sentLayout(): void {
    this.layoutSentAt = this.beats;
  }

  sentValue(input: Instance): void {
    (this.valueSentAt ??= new WeakMap()).set(input, this.beats);
  }

  edited(input: Instance): void {
    const sentAt = Math.max(this.valueSentAt?.get(input) ?? -Infinity, this.layoutSentAt);
    if (this.beats - sentAt < 2) (this.suspects ??= new Set()).add(input);
  }

  forget(input: Instance): void {
    this.suspects?.delete(input);
  }

  /** Gives the inputs to check now. */
  beat(): Iterable<Instance> {
    const { suspects = [] } = this;
    this.beats++;
    this.suspects = undefined;
    return suspects;
  }
}
