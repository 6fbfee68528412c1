// Gives each request under the base path to its route, once its Host and Origin have passed.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { TauError } from '../protocol/errors';
import { hostCheck } from './hosts';
import type { Mount } from './mount';
import { type Asset, sendAsset } from './page';
import type { Upgrade } from './web-socket';

export interface Route {
  /** Whether the request is ours. Any other is left to the program's own server. */
  takes(request: IncomingMessage): boolean;
  /** Whether it belongs to something that has begun, which may end while the server closes. */
  isUnderWay?(request: IncomingMessage): boolean;
  /** No timer bounds the request's body or the response: that is up to the route. */
  handle(request: IncomingMessage, response: ServerResponse): void;
}

export interface RouterOptions {
  /** Begins and ends with a slash. */
  readonly base: string;
  readonly allowedHosts: readonly string[];
  /** By their names under the base path. The page's is empty, and a folder's ends with a slash. */
  readonly routes: ReadonlyMap<string, Route>;
  readonly upgrades: ReadonlyMap<string, Upgrade>;
  readonly onRefusal: (error: TauError) => void;
}

export interface Router extends Mount {
  /** From now on it takes only requests that are under way. */
  drain(): void;
}

export const assetRoute = (asset: Asset): Route => ({
  takes: ({ method }) => method === 'GET' || method === 'HEAD',
  handle: (request, response) => sendAsset(request, response, asset),
});

const REFUSAL_HEADERS = {
  'content-type': 'text/plain; charset=utf-8',
  'x-content-type-options': 'nosniff',
  // Tells the page that the text is ours and fit to show, unlike a proxy's.
  'tau-refused': '1',
};

export function createRouter(options: RouterOptions): Router {
  const { base, routes, upgrades } = options;
  const check = hostCheck(options.allowedHosts);
  let isDraining = false;

  /** Without its last slash the base is served, not redirected: a proxy may have changed the path. */
  function find<T>(named: ReadonlyMap<string, T>, { url = '' }: IncomingMessage): T | undefined {
    const path = url.replace(/\?.*/s, '');
    if (`${path}/` === base) return named.get('');
    if (!path.startsWith(base)) return undefined;
    return named.get(path.slice(base.length).replace(/\/[^/]+$/, '/'));
  }

  function whyRefused(request: IncomingMessage): string | undefined {
    const reason = check(request);
    if (reason) options.onRefusal(new TauError('refused-peer', reason));
    return reason;
  }

  return {
    request(request, response) {
      const route = find(routes, request);
      if (!route?.takes(request) || (isDraining && !route.isUnderWay?.(request))) return false;
      const reason = whyRefused(request);
      if (reason) response.writeHead(403, REFUSAL_HEADERS).end(reason);
      else route.handle(request, response);
      return true;
    },
    upgrade(request, raw, head) {
      const upgrade = find(upgrades, request);
      if (!upgrade || isDraining) return false;
      if (whyRefused(request)) {
        raw.on('error', () => raw.destroy());
        raw.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => raw.destroy());
      } else {
        upgrade(request, raw, head);
      }
      return true;
    },
    drain: () => void (isDraining = true),
  };
}
