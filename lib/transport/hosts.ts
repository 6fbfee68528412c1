// Keeps other web sites out: directly, by Origin, and by a name of theirs that leads here, by Host.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { domainToASCII } from 'node:url';
import { quote } from '../protocol/errors';

/** A name as browsers send it. Empty if it is none. */
export const asciiName = (name: string): string => /^[\w.-]+$/.exec(domainToASCII(name))?.[0] ?? '';

/** The names that other machines may know this one by. */
export function ownNames(): string[] {
  const full = hostname();
  const short = full.replace(/\..*/, '');
  return [...new Set(['localhost', full, short, `${short}.local`].map(asciiName))].filter(Boolean);
}

const parse = (url: string): URL | undefined => (URL.canParse(url) ? new URL(url) : undefined);

/** Makes the check of a request, which gives the reason to refuse it, if there is one. */
export function hostCheck(
  allowedHosts: readonly string[],
): (request: IncomingMessage) => string | undefined {
  const allowed = allowedHosts.map((name) => name.toLowerCase());
  const known = [...ownNames(), '.localhost', ...allowed];
  const isKnown = (name: string): boolean =>
    isIP(name.replace(/^\[(.*)]$/, '$1')) !== 0 ||
    known.some((each) => (each.startsWith('.') ? `.${name}`.endsWith(each) : name === each));

  return ({ headers }) => {
    const host = String(headers[':authority'] ?? headers.host ?? '');
    const { origin } = headers;
    const name = /^[\w.:[\]-]+$/.test(host) && parse(`http://${host}`)?.hostname.replace(/\.$/, '');
    if (!name || !isKnown(name)) {
      return `The host ${quote(host)} is not one of this server's; if it is yours, add its name to allowedHosts.`;
    }
    if (origin === undefined) return undefined;
    const from = parse(origin);
    // A proxy may rewrite Host, and then only the Origin has the public name.
    const isOurs =
      from &&
      (from.host === parse(`${from.protocol}//${host}`)?.host || allowed.includes(from.hostname));
    return isOurs
      ? undefined
      : `A page from ${quote(origin)} may not use this server, which was asked for as ${quote(host)}. If the page is yours, add its name to allowedHosts, or have your proxy pass on the Host header with its port.`;
  };
}
