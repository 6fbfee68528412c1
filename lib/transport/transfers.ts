// The route that carries the bytes of uploads and downloads. docs/protocol.md describes its requests.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { fromEvent, takeUntil } from 'rxjs';
import type { Incoming, Outgoing, Tickets } from '../connection/files/tickets';
import { deadline } from '../time/deadline';
import type { Route } from './router';

const TICKET = 'tau-ticket';
/** A browser saves to disk only what a link leads to, and a link can send no header but a cookie. */
const NAMES_COOKIE = /[?&]tau-cookie=(\w+)/;

/** How long the rest of an unwanted body is read and dropped, so that its sender sees the answer. */
const LINGER_MS = 2000;

const HEADERS = {
  'cache-control': 'no-store, no-transform',
  'content-security-policy': "default-src 'none'; sandbox",
  'x-content-type-options': 'nosniff',
};

function ticketOf({ headers, url = '' }: IncomingMessage): string {
  const cookie = NAMES_COOKIE.exec(url)?.[1];
  if (!cookie) return String(headers[TICKET]);
  return new RegExp(`(?:^|; *)tau-${cookie}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1] ?? '';
}

function refuse(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  why: string,
): void {
  const headers = { ...HEADERS, 'content-type': 'text/plain; charset=utf-8', 'tau-refused': '1' };
  response.writeHead(status, headers).end(why);
  const { socket } = request;
  if (request.complete || request.destroyed) return;
  deadline(LINGER_MS)
    .pipe(takeUntil(fromEvent(request.resume(), 'end')), takeUntil(fromEvent(socket, 'close')))
    .subscribe(() => socket.destroy());
}

function whyCut({ errored }: IncomingMessage['socket']): string {
  return errored && 'code' in errored && errored.code === 'ERR_HTTP_REQUEST_TIMEOUT'
    ? "it took longer than the HTTP server's requestTimeout"
    : 'it was cut off';
}

function receive(upload: Incoming, request: IncomingMessage, response: ServerResponse): void {
  const { socket, headers } = request;
  upload.ended$.subscribe((failure) =>
    failure ? refuse(request, response, 409, failure) : response.writeHead(204, HEADERS).end(),
  );
  // Not the request's own event, which waits until the program has read all that came before.
  response.on('close', () => upload.cut(whyCut(socket)));
  const length = Number(headers['content-length'] ?? upload.size);
  if (length === upload.size) upload.receive(request);
  else upload.cut(`it was to have ${upload.size} bytes, and has ${length}`);
}

/** The plain name is for clients that do not know RFC 6266. */
function attachment(name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

function framing({ length }: Outgoing, { httpVersion }: IncomingMessage): OutgoingHttpHeaders {
  if (length !== undefined) return { 'content-length': length };
  // nginx asks in HTTP/1.0 by default, where a body that breaks off looks whole. It reads chunks too.
  return httpVersion === '1.0' ? { 'transfer-encoding': 'chunked' } : {};
}

/** Ends a body so that no client can take it for whole. */
function breakOff(response: ServerResponse, failure: string): void {
  const { socket } = response;
  const destroy = (): void => void response.destroy(new Error(failure));
  if (!response.chunkedEncoding || !socket?.writable) return destroy();
  // WebKit keeps a file that stops between two chunks, so one more is begun and never sent.
  socket.end('ff\r\n', destroy);
  deadline(LINGER_MS)
    .pipe(takeUntil(fromEvent(socket, 'close')))
    .subscribe(destroy);
}

function send(download: Outgoing, request: IncomingMessage, response: ServerResponse): void {
  response.writeHead(200, {
    ...HEADERS,
    ...framing(download, request),
    'content-type': 'application/octet-stream',
    'content-disposition': attachment(download.name),
    // Without a strong tag, Chromium keeps a body that is shorter than its length as a whole file.
    etag: `"${randomUUID()}"`,
    'x-accel-buffering': 'no',
  });
  response.flushHeaders();
  download.ended$.subscribe((failure) => failure && breakOff(response, failure));
  // Android's WebView drops the request for a link, and leaves it to its app to make another.
  download.send(response, !(TICKET in request.headers));
}

export const transferRoute = ({ uploads, downloads }: Tickets): Route => ({
  takes: ({ method, headers, url = '' }) =>
    method === 'GET'
      ? TICKET in headers || NAMES_COOKIE.test(url)
      : method === 'POST' && TICKET in headers,
  handle(request, response) {
    const ticket = ticketOf(request);
    const upload = request.method === 'POST' && uploads.take(ticket);
    const download = request.method === 'GET' && downloads.take(ticket);
    if (upload) receive(upload, request, response);
    else if (download) send(download, request, response);
    else
      refuse(request, response, 410, 'The ticket for this transfer is unknown, used or too old.');
  },
});
