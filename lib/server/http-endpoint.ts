// The side of a server that browsers see: a port of its own, or a path on the program's server.
import { ticketsOf } from '../connection/files/tickets';
import type { TauError } from '../protocol/errors';
import type { Certificate } from '../transport/certificate';
import { createHttpServer } from '../transport/http-server';
import { listen } from '../transport/listen';
import { isSecure, mountOn } from '../transport/mount';
import { loadSite } from '../transport/page';
import { pollingRoute } from '../transport/polling';
import { assetRoute, createRouter, type Router } from '../transport/router';
import { transferRoute } from '../transport/transfers';
import { acceptWebSockets } from '../transport/web-socket';
import { reachableAt, withPort } from './addresses';
import { createBrowserHandshake } from './browser-handshake';
import type { Settings } from './options';
import type { Registry } from './registry';
import { keptCertificate } from './secrets';
import { widgetRoute } from './widget-route';

export interface HttpEndpoint {
  /** Undefined while the program's own server is not listening on a port. */
  port(): number | undefined;
  /** Each opens the page, and pairs it with `key`. The best is first. */
  urls(key: string | undefined): string[];
  close(settled: Promise<void>): Promise<void>;
}

const MAX_HINTS = 8;

/** A refused Host or Origin is most often a proxy that is set up wrong, so each is told once. */
function refusalReporter({ context }: Registry): (error: TauError) => void {
  const told = new Set<string>();
  return (error) => {
    const isNews = told.size < MAX_HINTS && !told.has(error.message);
    if (isNews) told.add(error.message);
    context.report(error, isNews ? 'program' : 'client');
  };
}

async function routerFor(settings: Settings, registry: Registry): Promise<Router> {
  const { assets, build } = await loadSite(settings.name, settings.words);
  const onSocket = createBrowserHandshake(registry, build);
  return createRouter({
    base: settings.path,
    allowedHosts: settings.allowedHosts,
    routes: new Map([
      ...[...assets].map(([name, asset]) => [name, assetRoute(asset)] as const),
      ['socket', pollingRoute(registry.pool, { build, run: registry.run }, onSocket)],
      ['transfer', transferRoute(ticketsOf(registry.context))],
      ['widget/', widgetRoute],
    ]),
    upgrades: new Map([['socket', acceptWebSockets(registry.pool, onSocket)]]),
    onRefusal: refusalReporter(registry),
  });
}

async function certificateFor({ tls, name, host }: Settings): Promise<Certificate | undefined> {
  return tls === true ? keptCertificate(name, host) : tls || undefined;
}

export async function openHttpEndpoint(
  settings: Settings,
  registry: Registry,
): Promise<HttpEndpoint | undefined> {
  const { port, host, keepAlive, path, url } = settings;
  if (port === false && !settings.server) return undefined;
  const router = await routerFor(settings, registry);
  const server =
    settings.server ?? (await createHttpServer(await certificateFor(settings), settings.limits));
  const unmount = mountOn(server, {
    request: router.request,
    upgrade(request, raw, head) {
      const isOurs = router.upgrade(request, raw, head);
      // The program's own server may keep the process running, but not through our sockets.
      if (isOurs && !keepAlive) request.socket.unref();
      return isOurs;
    },
  });
  const own =
    settings.server || port === false
      ? undefined
      : await listen(server, {
          option: 'port',
          port,
          host,
          keepAlive,
          onError: (error) => registry.context.report(error, 'program'),
        });

  let bound: { address: string; port: number } | undefined;
  /** Remembered, so that the address can still be read after `close`. */
  function place(): typeof bound {
    const address = server.address();
    return (bound = typeof address === 'object' && address ? address : bound);
  }
  function ownUrls(): string[] {
    const at = place();
    if (!at) return [];
    const scheme = isSecure(server) ? 'https' : 'http';
    return reachableAt(own ? host : at.address).map(
      (address) => `${scheme}://${withPort(address, at.port)}${path}`,
    );
  }
  return {
    port: () => place()?.port,
    urls(key) {
      const fragment = key === undefined ? '' : `#key=${encodeURIComponent(key)}`;
      return (url ? [url] : ownUrls()).map((each) => each + fragment);
    },
    async close(settled) {
      place();
      router.drain();
      await (own?.close(settled) ?? settled);
      unmount();
    },
  };
}
