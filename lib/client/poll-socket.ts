// A socket made of plain HTTP requests: one waits for the server's messages, and one brings ours.
import { BehaviorSubject, Subject } from 'rxjs';
import { post } from './dial';
import { type Closed, MESSAGE_TOO_BIG, type Socket } from './socket';

/** Messages share a request only up to this length, since a proxy limits its size. */
const MAX_BODY = 64 * 1024;

/** When the server has closed the socket, its goodbye may still be on the way in the other request. */
const GOODBYE_MS = 500;

const [GONE, TOO_LARGE] = [410, 413];

export class PollSocket implements Socket {
  onopen: (() => void) | null = null;
  onmessage: ((event: { data: string }) => void) | null = null;
  onclose: ((closed: Closed) => void) | null = null;
  /** Emits after each response with messages. */
  readonly heard$ = new Subject<void>();
  /** Whenever this is false, the server has taken all but `takeUnsent()`. */
  readonly isSending$ = new BehaviorSubject(false);
  private readonly aborter = new AbortController();
  private readonly unsent: string[] = [];
  private id = 'new';
  private sends = 0;

  constructor(private readonly url: string) {
    this.receive().then(
      () => this.fail(),
      () => this.fail(),
    );
  }

  send(text: string): void {
    this.unsent.push(text);
    if (!this.isSending$.value) this.sendNext().catch(() => this.fail());
  }

  close(): void {
    this.aborter.abort();
  }

  takeUnsent(): string[] {
    return this.unsent.splice(0);
  }

  private request(headers?: Record<string, string>, body?: string): Promise<Response> {
    return post(this.url, this.aborter.signal, { 'tau-socket': this.id, ...headers }, body);
  }

  private fail(code?: number): void {
    if (this.aborter.signal.aborted) return;
    this.close();
    this.onclose?.({ code });
  }

  /** Ends when the socket does. */
  private async receive(): Promise<void> {
    const id = (await this.request()).headers.get('tau-socket');
    if (!id) return;
    this.id = id;
    this.onopen?.();
    for (let number = 1; ; number++) {
      const response = await this.request({ 'tau-receive': String(number) });
      // A portal's page may come in place of the answer.
      if (!response.ok || !response.headers.get('content-type')?.includes('ndjson')) return;
      const lines = (await response.text()).split('\n');
      if (lines.pop() !== '') return;
      for (const data of lines) this.onmessage?.({ data });
      if (lines.length > 0) this.heard$.next();
    }
  }

  private async sendNext(): Promise<void> {
    this.isSending$.next(true);
    let body = '';
    do body += `${this.unsent.shift()}\n`;
    while (body.length + (this.unsent[0]?.length ?? Infinity) < MAX_BODY);
    const { status } = await this.request({ 'tau-send': String(++this.sends) }, body);
    if (status === GONE) return void setTimeout(() => this.fail(), GOODBYE_MS);
    if (status !== 204) return this.fail(status === TOO_LARGE ? MESSAGE_TOO_BIG : undefined);
    this.isSending$.next(false);
    if (this.unsent.length > 0) this.sendNext().catch(() => this.fail());
  }
}
