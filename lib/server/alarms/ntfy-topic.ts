// One post to an ntfy topic. Whoever knows a topic's name can read it, so a failure names only its
// server. It holds nothing that the server answered either, which might repeat the token.
import { unescape } from 'node:querystring';
import { isRecord } from '../../layout/rules';
import { isWebAddress } from '../../protocol/values';

export interface Topic {
  readonly url: URL;
  readonly authorization: string | undefined;
}

export interface Message {
  readonly title: string;
  readonly body: string;
  /** What a tap on the notification opens. */
  readonly click: string | undefined;
}

export interface Failure {
  readonly reason: string;
  /** The least time to wait before the next try. */
  readonly waitMs: number;
}

const TIMEOUT_MS = 10_000;
/** From 4,096 bytes on, ntfy takes a body for an attachment, or refuses it. */
const MAX_BYTES = 4000;
const REFUSED_WAIT_MS = 60_000;
const MAX_WAIT_MS = 3_600_000;

/** Reads the option `ntfy`. Gives undefined if it will not do. */
export function toTopic(option: unknown): Topic | undefined {
  const isBare = !isRecord(option) || option instanceof URL;
  const { url: given, token, ...others } = isBare ? { url: option } : option;
  const address = given instanceof URL ? given.href : given;
  if (!isWebAddress(address) || !URL.canParse(address) || Object.keys(others).length > 0) return;
  if (token !== undefined && !(typeof token === 'string' && /^[!-~]+$/.test(token))) return;
  const url = new URL(address);
  url.pathname = url.pathname.replace(/\/+$/, '');
  if (url.pathname === '/') return;
  // `fetch` refuses an address that has a password in it.
  const login =
    url.username + url.password && `${unescape(url.username)}:${unescape(url.password)}`;
  url.username = url.password = '';
  const basic = login ? `Basic ${Buffer.from(login).toString('base64')}` : undefined;
  return { url, authorization: token ? `Bearer ${token}` : basic };
}

function toBody(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(MAX_BYTES);
  return bytes.slice(0, new TextEncoder().encodeInto(text, bytes).written);
}

function failureOf({ status, headers }: Response): Failure {
  const reason = `it answered HTTP ${status}`;
  if (status === 401 || status === 403)
    return { reason: `${reason}; check the token and its right to write`, waitMs: REFUSED_WAIT_MS };
  if (status < 500 && status !== 429)
    return { reason: `${reason}; check the topic's address`, waitMs: REFUSED_WAIT_MS };
  const waitMs = Math.min(MAX_WAIT_MS, 1000 * Number(headers.get('retry-after')) || 0);
  return { reason, waitMs };
}

/** Gives the failure, if there is one. Never rejects. */
export async function post(
  { url, authorization }: Topic,
  { title, body, click }: Message,
  stop: AbortSignal,
): Promise<Failure | undefined> {
  // In the query, since a header cannot hold every script. What the program put there stays.
  const address = new URL(url);
  for (const [name, value] of Object.entries({ title, click, priority: 'high', tags: 'warning' }))
    if (value && !address.searchParams.has(name)) address.searchParams.set(name, value);
  const giveUp = new AbortController();
  const abort = (): void => giveUp.abort();
  const timer = setTimeout(abort, TIMEOUT_MS);
  stop.addEventListener('abort', abort);
  try {
    const response = await fetch(address, {
      method: 'POST',
      headers: authorization ? { authorization } : {},
      body: toBody(body),
      // To follow one would turn the post into a GET, which succeeds and sends nothing.
      redirect: 'manual',
      signal: giveUp.signal,
    });
    await response.body?.cancel();
    return response.ok ? undefined : failureOf(response);
  } catch (error) {
    const { code = 'no connection' } = Object((error as Error).cause) as { code?: string };
    const reason = giveUp.signal.aborted ? 'it did not answer' : `it cannot be reached (${code})`;
    return { reason, waitMs: 0 };
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
  }
}
