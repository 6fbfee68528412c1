// What a server answers under its base path.
import { ticketsOf } from '../connection/files/tickets';
import type { TauError } from '../protocol/errors';
import { makeSite } from '../transport/page';
import type { PageFiles } from '../transport/page-files';
import { pollingRoute } from '../transport/polling';
import { assetRoute, createRouter, type Router } from '../transport/router';
import { transferRoute } from '../transport/transfers';
import { acceptWebSockets } from '../transport/web-socket';
import { createBrowserHandshake } from './browser-handshake';
import type { Settings } from './options';
import type { Registry } from './registry';
import { widgetRoute } from './widget-route';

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

export function routerFor(settings: Settings, registry: Registry, files: PageFiles): Router {
  const { assets, build } = makeSite(files, settings.name, settings.words);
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
