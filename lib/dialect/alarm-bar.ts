import { Subject } from 'rxjs';
import type { ShownAlarm } from '../protocol/server-packets';
import type { Mergeable, Outlet } from './outlet';

const TOAST_MS = 30_000;

/** The alarms that one client is to show. Only their latest state is sent. */
export class AlarmBar implements Mergeable {
  /** The id of each alarm that is acknowledged in another way than by an `Acknowledge` packet. */
  readonly acknowledged$ = new Subject<string>();
  /** What was last given to `send`. */
  sent: readonly ShownAlarm[] = [];
  private unsent: readonly ShownAlarm[] | undefined;

  constructor(
    private readonly outlet: Outlet,
    private readonly send: (alarms: readonly ShownAlarm[], before: readonly ShownAlarm[]) => void,
  ) {}

  get hasChanges(): boolean {
    return this.unsent !== undefined;
  }

  show(alarms: readonly ShownAlarm[]): void {
    const wasWaiting = this.hasChanges;
    this.unsent = alarms;
    if (!wasWaiting) this.outlet.merge(this);
  }

  /** For a client that shows only the first. */
  acknowledgeFirst(): void {
    const [first] = this.sent;
    if (first) this.acknowledged$.next(first.id);
  }

  /** For a client that may have lost them. */
  resend(): void {
    this.show(this.unsent ?? this.sent);
  }

  write(): void {
    const { unsent, sent } = this;
    if (!unsent) return;
    [this.sent, this.unsent] = [unsent, undefined];
    this.send(unsent, sent);
  }
}

/** A browser that has not asked for alarms gets a toast for each new one. */
export function browserAlarmBar(outlet: Outlet, showsAlarms: boolean): AlarmBar {
  return new AlarmBar(outlet, (alarms, before) => {
    if (showsAlarms) return void outlet.append({ type: 'Alarms', alarms: [...alarms] });
    for (const { id, name, note } of alarms)
      if (!before.some((old) => old.id === id))
        outlet.append({
          type: 'Toast',
          note: `${name}: ${note}`,
          tone: 'danger',
          durationMs: TOAST_MS,
        });
  });
}
