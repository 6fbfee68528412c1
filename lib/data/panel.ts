// A panel that is described by data: its keys, a layout for each role, and what its users do.
import { isDeepStrictEqual } from 'node:util';
import { map, Subject } from 'rxjs';
import {
  type AlarmOptions,
  type App,
  type Child,
  type Connection,
  label,
  type Server,
  type Tone,
} from '..';
import { type Fault, messageOf } from './faults';
import { Keys } from './keys';
import { toLayout } from './layouts';
import type { Act, Origin, Scope, Services } from './scope';
import type { Plan } from './trial';

export const OWNER = 'owner';
/** The key that has what the program prints. */
export const OUTPUT = 'output';

const MAX_ALARMS = 1000;
const NOTHING_YET = 'There is nothing here for you yet.';

export class Panel {
  readonly keys = new Keys();
  /** What users do, each with its time and who did it. */
  readonly event$ = new Subject<Act>();
  /** Faults that show only when a layout meets a client or a value. */
  readonly fault$ = new Subject<Fault>();
  private readonly plans = new Map<string, Plan>();
  private readonly numbers = new Map<Connection, number>();
  private readonly alarms = new Map<string, Subject<string | null>>();
  private joined = 0;

  constructor(
    readonly roles: readonly string[],
    private readonly services: Services & Pick<Server, 'alarm'>,
  ) {}

  readonly app: App = (connection) => {
    this.numbers.set(connection, ++this.joined);
    this.present(connection);
    this.tell(connection, { event: 'join' });
    return () => {
      this.tell(connection, { event: 'leave' });
      this.numbers.delete(connection);
    };
  };

  /** Gives a role its layout, or takes it away. The same one again changes nothing. */
  show(role: string, plan: Plan | undefined): void {
    if (isDeepStrictEqual(this.plans.get(role)?.data, plan?.data)) return;
    if (plan) this.plans.set(role, plan);
    else this.plans.delete(role);
    // It is built once without a client, so that its charts and logs keep their history from now on.
    if (plan) toLayout(plan.data, plan.path, this.scopeFor(plan.origin));
    for (const connection of this.numbers.keys())
      if (connection.role === role) this.present(connection);
  }

  /** Takes an alarm's notes. Its options are those of the first call, which throws if one is wrong. */
  alarm(name: string, options?: AlarmOptions): Subject<string | null> {
    const known$ = this.alarms.get(name);
    if (known$) return known$;
    if (this.alarms.size >= MAX_ALARMS)
      throw new Error(`A panel has at most ${MAX_ALARMS} alarms.`);
    const note$ = new Subject<string | null>();
    this.services.alarm(name, note$, options);
    this.alarms.set(name, note$);
    return note$;
  }

  /** To everybody, or to a connection by its number, or to a role. */
  toast(note: string, tone?: Tone, to?: number | string): void {
    for (const [connection, number] of this.numbers)
      if (to === undefined || to === number || to === connection.role)
        connection.toast(note, { tone });
  }

  /** Tells the program what a user did. */
  tell(connection: Connection, act: Act): void {
    this.event$.next({
      ...act,
      time: Date.now(),
      connection: this.numbers.get(connection),
      role: connection.role,
      name: connection.identity.name,
    });
  }

  private present(connection: Connection): void {
    const plan = this.plans.get(connection.role);
    try {
      const made =
        plan &&
        toLayout(
          plan.data,
          plan.path,
          this.scopeFor(plan.origin, connection),
          this.noticeFor(plan, connection),
        );
      connection.show(made ?? label(NOTHING_YET));
    } catch (error) {
      this.fault$.next({ path: plan?.path ?? [], message: messageOf(error) });
      connection.show(label({ note: messageOf(error), tone: 'danger' }));
    }
  }

  scopeFor(origin: Origin, connection?: Connection): Scope {
    return {
      ...origin,
      ...this.services,
      connection,
      keys: this.keys,
      refuse: (path, message) => this.fault$.next({ path, message }),
      tell: (act) => connection && this.tell(connection, act),
    };
  }

  /** Says why polls have no reading. A role other than the owner is told only of the keys in its layout. */
  private noticeFor({ origin, findings }: Plan, { role }: Connection): Child {
    const note$ = this.keys.failures$.pipe(
      map((failures) =>
        [...failures]
          .filter(([name]) => role === OWNER || findings.bound.has(name))
          .map(([name, why]) => `${name} has no reading. ${why}`)
          .join('\n'),
      ),
    );
    const visible = note$.pipe(map(Boolean));
    return (
      origin.mayRun && label({ note: note$, visible, tone: 'danger', size: 'small', lines: 4 })
    );
  }
}
