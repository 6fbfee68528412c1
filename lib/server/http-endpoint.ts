// The side of a server that browsers see: a port of its own, or a path on the program's server.
import type { Certificate } from '../transport/certificate';
import { createHttpServer } from '../transport/http-server';
import { listen } from '../transport/listen';
import { isSecure, mountOn } from '../transport/mount';
import { preparePageFiles } from '../transport/page-files';
import type { Router } from '../transport/router';
import { reachableAt, withPort } from './addresses';
import type { Settings } from './options';
import type { Registry } from './registry';
import { routerFor } from './routes';
import { keptCertificate } from './secrets';

export interface HttpEndpoint {
  /** Undefined while the program's own server is not listening on a port. */
  port(): number | undefined;
  /** Each opens the page, and pairs it with `key`. The best is first. */
  urls(key: string | undefined): string[];
  close(settled: Promise<void>): Promise<void>;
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
  const files = await preparePageFiles();
  // Made for the first request, so that a program's start need not load and hash the page.
  let made: Router | undefined;
  const router = (): Router => (made ??= routerFor(settings, registry, files()));
  const server =
    settings.server ?? (await createHttpServer(await certificateFor(settings), settings.limits));
  const unmount = mountOn(server, {
    request: (request, response) => router().request(request, response),
    upgrade(request, raw, head) {
      const isOurs = router().upgrade(request, raw, head);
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
      if (made) made.drain();
      else unmount();
      await (own?.close(settled) ?? settled);
      unmount();
    },
  };
}
