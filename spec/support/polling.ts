// The plain-HTTP socket of docs/protocol.md, with the face of a `ws` client.
import { EventEmitter, once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';

export class PollingClient extends EventEmitter {
  id = 'new';
  sends = 0;
  isPaused = false;
  #isClosed = false;
  #unsent = [];
  #sending = Promise.resolve();

  constructor(url, { origin, headers, ...options } = {}) {
    super();
    const client = url.startsWith('https') ? https : http;
    this.agent = new client.Agent({ keepAlive: true, ...options });
    /** Begins a request. The caller ends it. */
    this.begin = (own, method = 'POST') =>
      client
        .request(url, {
          method,
          agent: this.agent,
          headers: { 'tau-socket': this.id, ...(origin && { origin }), ...headers, ...own },
        })
        .on('error', () => {});
    this.#receive()
      .catch((error) => this.emit('error', error))
      .then(() => this.terminate());
  }

  async ask(headers, body, method) {
    const [response] = await once(this.begin(headers, method).end(body), 'response');
    const isZipped = response.headers['content-encoding'] === 'gzip';
    const content = await text(isZipped ? response.pipe(createGunzip()) : response);
    return { status: response.statusCode, headers: response.headers, body: content };
  }

  async #receive() {
    const { status, headers } = await this.ask();
    if (status !== 204) throw new Error(`Unexpected server response: ${status}`);
    this.id = headers['tau-socket'];
    this.emit('open');
    for (let number = 1; !this.#isClosed; number++) {
      if (this.isPaused) await once(this, 'resume');
      const { status, body } = await this.ask({ 'tau-receive': number });
      if (status !== 200) return;
      for (const line of body.split('\n').slice(0, -1)) this.emit('message', line);
      if (/^{"type":"Bye"/m.test(body)) return this.terminate(1000);
    }
  }

  #inTurn(step) {
    this.#sending = this.#sending.then(() => this.#isClosed || step()).catch(() => {});
  }

  send(data) {
    if (this.#unsent.push(Buffer.from(data), Buffer.from('\n')) > 2) return;
    this.#inTurn(() =>
      this.ask({ 'tau-send': ++this.sends }, Buffer.concat(this.#unsent.splice(0))),
    );
  }

  pause() {
    this.isPaused = true;
  }

  close(code) {
    this.#inTurn(async () => {
      if (code === 1000) await this.ask({}, undefined, 'DELETE');
      this.terminate(code);
    });
  }

  terminate(code = 1006) {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.agent.destroy();
    this.emit('close', code);
  }
}
