// Keeps a key at what a command prints.
import type { Subject } from 'rxjs';
import { toCommand } from '../../data/commands';
import type { Data } from '../../data/faults';
import { READINGS } from '../../data/readings';
import type { Scope } from '../../data/scope';
import { messageOf } from '../../protocol/errors';
import { execute } from './execute';
import { warn } from './terminal';

const EVERY_MS = 5000;
const MAX_MEBIBYTES = 4;
const MAX_REASON = 200;

export class Poll {
  private readonly stopper = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private isDue = false;

  constructor(
    private readonly name: string,
    readonly data: Data,
    private readonly scope: Scope,
    /** It is raised while the command prints something, or fails. */
    private readonly alarm$?: Subject<string | null>,
  ) {
    this.refresh();
  }

  /** Runs it now or, since it does not overlap, as soon as the present run ends. */
  refresh(): void {
    clearTimeout(this.timer);
    this.isDue = this.running !== undefined;
    if (this.isDue || this.stopper.signal.aborted) return;
    const nextAt = performance.now() + Number(this.data.everyMs ?? EVERY_MS);
    this.running = this.update().then(() => {
      this.running = undefined;
      if (this.stopper.signal.aborted) return;
      this.timer = setTimeout(
        () => this.refresh(),
        this.isDue ? 0 : Math.max(0, nextAt - performance.now()),
      );
    });
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    this.stopper.abort();
    this.scope.keys.explain(this.name, undefined);
    this.alarm$?.next(null);
    await this.running;
  }

  private async update(): Promise<void> {
    const { name, scope, stopper } = this;
    const { value, why } = await this.read().then(
      (read) => ({ value: read, why: undefined }),
      (error) => ({ value: null, why: messageOf(error) }),
    );
    if (stopper.signal.aborted) return;
    scope.keys.get(name).set(value);
    this.alarm$?.next(why ?? String(value));
    if (scope.keys.explain(name, why) && why) warn(`The poll ${name} has no reading. ${why}`);
  }

  private async read(): Promise<unknown> {
    const printed: Record<'stdout' | 'stderr', Buffer[]> = { stdout: [], stderr: [] };
    const how = await execute({
      command: toCommand(this.data, this.scope),
      signal: this.stopper.signal,
      maxMebibytes: MAX_MEBIBYTES,
      take: (bytes, from) => printed[from].push(bytes),
    });
    const textOf = (chunks: Buffer[]): string => new TextDecoder().decode(Buffer.concat(chunks));
    if (!how)
      return READINGS.get((this.data.read as string | undefined) ?? 'text')?.(
        textOf(printed.stdout),
      );
    const last = textOf(printed.stderr).trim().split('\n').at(-1)?.slice(0, MAX_REASON);
    throw new Error(last ? `It ${how}: ${last}` : `It ${how}.`);
  }
}
