// The side of a server that browsers see: a port of its own, or a path on the program's server.
import { Server as TlsServer } from 'node:tls';
import type { Certificate } from '../transport/certificate';
import { createHttpServer, listen } from '../transport/listen';
import { mountOn } from '../transport/mount';
import { loadSite } from '../transport/page';
import { createWeb } from '../transport/web';
import { reachableAt, withPort } from './addresses';
import { createBrowserHandshake } from './browser-handshake';
import type { Registry } from './registry';
import type { Settings } from './options';
import { keptCertificate } from './secrets';

export interface HttpEndpoint {
  /** Undefined while the program's own server is not listening on a port. */
  port(): number | undefined;
  /** Each opens and pairs. The best is first. */
  urls(): string[];
  close(settled: Promise<void>): Promise<void>;
}

async function certificateFor({ tls, name, host }: Settings): Promise<Certificate | undefined> {
  if (tls !== true) return tls || undefined;
  return keptCertificate(name, reachableAt(host));
}

export async function openHttpEndpoint(
  settings: Settings,
  registry: Registry,
): Promise<HttpEndpoint | undefined> {
  const { port, host, path, allowedHosts } = settings;
  if (port === false && !settings.server) return undefined;
  const site = await loadSite(settings.name);
  const server =
    settings.server ?? createHttpServer(await certificateFor(settings), settings.limits);
  const web = createWeb({
    site,
    base: path,
    allowedHosts,
    pool: registry.pool,
    onSocket: createBrowserHandshake(registry, site.build),
    onRefusal: (error) => registry.host.report(error, 'client'),
  });
  const unmount = mountOn(server, web);
  const own =
    settings.server || port === false
      ? undefined
      : await listen(server, {
          option: 'port',
          port,
          host,
          onError: (error) => registry.host.report(error, 'program'),
        });

  let bound: { address: string; port: number } | undefined;
  /** Remembered, so that the address can still be read after `close`. */
  function place(): typeof bound {
    const address = server.address();
    return (bound = typeof address === 'object' && address ? address : bound);
  }
  return {
    port: () => place()?.port,
    urls() {
      const at = place();
      if (!at) return [];
      const scheme = server instanceof TlsServer ? 'https' : 'http';
      const fragment = registry.pairing ? `#key=${encodeURIComponent(registry.pairing.key)}` : '';
      const addresses = reachableAt(own ? host : at.address);
      return addresses.map(
        (address) => `${scheme}://${withPort(address, at.port)}${path}${fragment}`,
      );
    },
    async close(settled) {
      place();
      unmount();
      await own?.close(settled);
    },
  };
}
