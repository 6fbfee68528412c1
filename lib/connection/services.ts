// The parts of a connection that most never use. Each is made on first use, since a server may hold
// thousands of connections that are idle.
import { filter, merge, type Observable, Subject, type Subscription, takeUntil, tap } from 'rxjs';
import type { Dialect, Question } from '../dialect/dialect';
import type { Context } from '../protocol/context';
import { say } from '../protocol/language';
import type { ServerPacket } from '../protocol/server-packets';
import type { Confirmation } from '../scene/confirmations';
import type { Instance } from '../scene/instance';
import type { Asker, Position, RequestOptions } from '../scene/view';
import { Acts } from './acts';
import type { Events } from './events';
import { Files } from './files';
import { ticketsOf } from './files/tickets';
import type { Outbound } from './outbound';
import { ask } from './questions';
import { readPosition, readValue } from './reads';
import { Requests } from './requests';
import { Sensors } from './sensors';

interface Made {
  acts: Acts;
  files: Files;
  requests: Requests;
  sensors: Sensors;
}

export class Services implements Asker {
  /** Those that have been made. An answer from the client is no reason to make one. */
  made: Partial<Made> | undefined;
  private questions = 0;
  private lateYes: Subscription | undefined;
  private awake: Subscription | undefined;
  private isEnded = false;

  constructor(
    readonly dialect: Dialect,
    readonly outbound: Outbound,
    readonly events: Events,
    readonly context: Context,
    private readonly server: Context,
  ) {
    dialect.scene.input.confirmation$.listen(this);
    dialect.answer$?.listen({ next: (answer) => events.emit('answer', answer) });
    dialect.doubt$?.listen({ next: (input) => void this.read(input).catch(() => undefined) });
  }

  get acts(): Acts {
    const { dialect, outbound, events, context } = this;
    return this.make('acts', () => new Acts(dialect, outbound, events, context));
  }

  get files(): Files {
    return this.make('files', () => {
      const packet$ = new Subject<ServerPacket>();
      const files = new Files({
        limits: this.context.limits,
        tickets: ticketsOf(this.server),
        packet$,
        report: (error, blame) => this.context.report(error, blame),
      });
      packet$.subscribe((packet) => this.outbound.post(packet));
      this.events.of('resumed').subscribe((wasReloaded) => files.resume(wasReloaded));
      return files;
    });
  }

  get sensors(): Sensors {
    return this.make('sensors', () => {
      const sensors = new Sensors(this.dialect, this.outbound, this.events.of('resumed'));
      sensors.unavailable$.subscribe((error) => {
        const isHeard = this.events.isObserved('clientError');
        this.events.emit('clientError', error);
        this.context.report(error, isHeard ? 'client' : 'program');
      });
      return sensors;
    });
  }

  nextQuestionId(): string {
    return `#question-${++this.questions}`;
  }

  ask(question: Question): Observable<boolean> {
    const { events, dialect } = this;
    const unanswered$ = events.of('unanswered').pipe(filter((id) => id === question.id));
    const again$ = merge(events.of('resumed'), unanswered$);
    return ask(question, (it) => dialect.ask(it), events.of('answer'), again$);
  }

  keepAwake(on: boolean): void {
    const send = (): void => this.outbound.next({ type: 'KeepAwake', on });
    this.awake?.unsubscribe();
    if (on) this.awake = this.events.of('resumed').pipe(filter(Boolean)).subscribe(send);
    send();
  }

  read(input: Instance, options?: RequestOptions): Promise<unknown> {
    if (this.isEnded || this.dialect.has(input)) return readValue(this.requests, input, options);
    return Promise.resolve(input.prop('value')?.value);
  }

  position(instance: Instance, options?: RequestOptions): Promise<Position> {
    return readPosition(this.requests, instance, options);
  }

  end(): void {
    this.isEnded = true;
    for (const service of Object.values(this.made ?? {})) service.end();
  }

  /** Takes the question of each button that has been clicked. */
  next({ button: { node }, withdrawn$, answer }: Confirmation): void {
    if (node.kind !== 'button') return;
    const id = this.nextQuestionId();
    const { speech } = this.dialect.scene;
    const [yes, no] = [node.note || say('ok', {}, speech), say('cancel', {}, speech)];
    const tone = node.tone === 'neutral' || !node.tone ? 'accent' : node.tone;
    this.ask({ type: 'Confirm', id, note: node.confirm ?? '', yes, no, tone })
      .pipe(takeUntil(withdrawn$.pipe(tap(() => this.withdraw(id)))))
      .subscribe(answer);
  }

  /** A yes may be on its way already, and then the user must be told that it did not count. */
  private withdraw(id: string): void {
    const { dialect, events } = this;
    dialect.withdraw(id);
    this.lateYes?.unsubscribe();
    this.lateYes = events
      .of('answer')
      .pipe(filter((answer) => answer.id === id && answer.yes))
      .subscribe(() => dialect.scene.input.refuse('A yes', 'its button can no longer be used'));
  }

  private get requests(): Requests {
    return this.make('requests', () => new Requests((packet) => this.outbound.post(packet)));
  }

  private make<K extends keyof Made>(name: K, make: () => Made[K]): Made[K] {
    const service: Made[K] = ((this.made ??= {})[name] ??= make());
    if (this.isEnded) service.end();
    return service;
  }
}
