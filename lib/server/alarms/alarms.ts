// A server's alarms: what is raised, what waits to be acknowledged, and who is shown which.
import { isObservable, type Observable, Subject, Subscription } from 'rxjs';
import type { Session } from '../../connection/session';
import type { AlarmBar } from '../../dialect/alarm-bar';
import * as is from '../../layout/rules';
import { follow } from '../../layout/subjects';
import { mention } from '../../layout/widget';
import { toFragment } from '../../protocol/address';
import type { Context } from '../../protocol/context';
import { quote, TauError, wrapError } from '../../protocol/errors';
import type { ShownAlarm } from '../../protocol/server-packets';
import { checked } from '../options';
import { OWNER } from '../pairing';
import type { AlarmEvent, AlarmOptions } from './types';

export interface Alarm {
  readonly name: string;
  readonly roles: readonly string[];
  /** The fragment of its page's address, or empty. */
  readonly address: string;
  /** Its latest text, which it keeps after it has cleared. */
  note: string;
  isRaised: boolean;
  /** Set from a raising until somebody acknowledges it. */
  unseen?: { readonly id: string; readonly time: number };
}

const MAX_NAME = 100;
/** A longer text is cut, since all of it goes to every owner's phone at each change. */
const MAX_NOTE = 2000;

const isName = (input: unknown): input is string => typeof input === 'string' && input !== '';

const RULES: Record<keyof AlarmOptions, is.Rule> = {
  goTo: is.rule(
    "a page's id, or [id, key]",
    (input) =>
      isName(input) ||
      (Array.isArray(input) &&
        input.length === 2 &&
        isName(input[0]) &&
        is.scalar.read(input[1]) !== undefined),
  ),
  roles: is.rule('a list of roles', (input) => Array.isArray(input) && input.every(isName)),
};

/** Drops half a character, which cutting may leave. */
const shorten = (text: string): string =>
  text.length > MAX_NOTE ? `${text.slice(0, MAX_NOTE).replace(/\p{Surrogate}$/u, '')}…` : text;

const addressOf = (goTo: AlarmOptions['goTo']): string =>
  toFragment(typeof goTo === 'string' ? [goTo] : goTo && [goTo[0], String(goTo[1])]);

export class Alarms {
  readonly event$ = new Subject<AlarmEvent>();
  private readonly byName = new Map<string, Alarm>();
  private readonly sources = new Subscription();
  private readonly bars = new WeakMap<Session, AlarmBar>();
  private raisings = 0;

  constructor(
    private readonly sessions: ReadonlySet<Session>,
    private readonly roles: readonly string[],
    private readonly context: Context,
  ) {}

  find(name: string): Readonly<Alarm> | undefined {
    return this.byName.get(name);
  }

  /** See `Server.alarm`. */
  add(name: string, note$: Observable<unknown>, options: AlarmOptions = {}): Subscription {
    const { goTo, roles = [] } = this.check(name, note$, options);
    const subscription = new Subscription();
    this.sources.add(subscription);
    if (subscription.closed) return subscription;
    const alarm = {
      name,
      roles: [OWNER, ...roles],
      address: addressOf(goTo),
      note: '',
      isRaised: false,
    };
    this.byName.set(name, alarm);
    this.showToAll(alarm);
    subscription.add(
      follow(note$).subscribe({
        next: (note) => this.set(alarm, note),
        error: (error: unknown) => {
          const context = `The Observable of the alarm ${quote(name)} failed`;
          this.context.report(wrapError('binding-failed', context, error), 'program');
        },
      }),
    );
    subscription.add(() => {
      if (this.sources.closed) return;
      this.byName.delete(name);
      this.set(alarm, undefined);
      this.showToAll(alarm);
    });
    return subscription;
  }

  /** Shows a client the alarms that are for its role, if there are any. */
  greet(session: Session): void {
    if (this.visibleTo(session).length > 0) this.show(session);
  }

  end(): void {
    this.sources.unsubscribe();
    this.event$.complete();
  }

  private check(name: unknown, note$: unknown, options: AlarmOptions): AlarmOptions {
    const refuse = (fault: string): never => {
      throw new TauError('bad-option', `In the alarm ${quote(name)}, ${fault}.`);
    };
    if (!isName(name) || name.length > MAX_NAME)
      refuse(`the name must be text of 1 to ${MAX_NAME} characters`);
    else if (this.byName.has(name)) refuse('the name is that of another alarm');
    if (!isObservable(note$)) refuse(`the note must be an Observable, not ${mention(note$)}`);
    if (!is.isRecord(options)) refuse(`the options must be an object, not ${quote(options)}`);
    const given = checked(RULES, options);
    const unknown = given.roles?.find((role) => !this.roles.includes(role));
    if (unknown) refuse(`there is no role ${quote(unknown)}; list it in pairing.roles`);
    return given;
  }

  private set(alarm: Alarm, input: unknown): void {
    const isRaised = isName(input);
    if (!isRaised && input !== '' && input !== false && input !== null && input !== undefined) {
      const message = `The alarm ${quote(alarm.name)} takes text, or null or false to clear it, not ${quote(input)}. It was left out.`;
      return this.context.report(new TauError('bad-value', message), 'program');
    }
    const note = isRaised ? shorten(input) : alarm.note;
    const wasRaised = alarm.isRaised;
    if (isRaised === wasRaised && note === alarm.note) return;
    Object.assign(alarm, { note, isRaised });
    if (isRaised && !wasRaised) alarm.unseen ??= { id: String(++this.raisings), time: Date.now() };
    if (alarm.unseen) this.showToAll(alarm);
    if (isRaised !== wasRaised) this.emit(isRaised ? 'raised' : 'cleared', alarm);
  }

  /** The id is that of one raising, so a tap that comes late does not acknowledge the next. */
  private acknowledge(session: Session, id: string): void {
    const alarm = this.visibleTo(session).find(({ unseen }) => unseen?.id === id);
    if (!alarm) return;
    alarm.unseen = undefined;
    this.showToAll(alarm);
    this.emit('acknowledged', alarm, session);
  }

  private emit(kind: AlarmEvent['kind'], { name, note }: Alarm, by?: Session): void {
    const who = by && { identity: by.identity, role: by.role };
    const event = { kind, name, note, time: Date.now(), ...who };
    if (by) Object.defineProperty(event, 'connection', { value: by.connection });
    this.event$.next(event);
  }

  private visibleTo({ role }: Session): Alarm[] {
    return [...this.byName.values()].filter(({ roles }) => roles.includes(role));
  }

  private showToAll({ roles }: Alarm): void {
    for (const session of this.sessions) if (roles.includes(session.role)) this.show(session);
  }

  private show(session: Session): void {
    const waiting = this.visibleTo(session).flatMap(
      ({ name, note, isRaised, address, unseen }): ShownAlarm[] =>
        unseen ? [{ ...unseen, name, note, cleared: !isRaised, ...(address && { address }) }] : [],
    );
    waiting.sort((a, b) => Number(a.id) - Number(b.id));
    (this.bars.get(session) ?? this.openBar(session)).show(waiting);
  }

  private openBar(session: Session): AlarmBar {
    const bar = session.dialect.openAlarmBar();
    this.bars.set(session, bar);
    bar.acknowledged$.subscribe((id) => this.acknowledge(session, id));
    session.packet$.subscribe(
      (packet) => packet.type === 'Acknowledge' && this.acknowledge(session, packet.id),
    );
    session.events.of('resumed').subscribe(() => bar.resend());
    return bar;
  }
}
