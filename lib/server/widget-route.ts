// Serves the files of a program's own widgets, at `widget/NAME`. A name holds its file's hash.
// It is no query, since WebKit drops those from a stack, by which the page tells modules apart.
import { promisify } from 'node:util';
import { findWidgetFile, type WidgetFile } from '../layout/widget-files';
import { type Asset, sendAsset } from '../transport/page';
import type { Route } from '../transport/router';

const assets = new WeakMap<WidgetFile, Promise<Asset>>();

async function toAsset({ name, body }: WidgetFile): Promise<Asset> {
  const headers = {
    'content-type': `text/${name.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`,
    'content-security-policy': "default-src 'none'",
    'x-content-type-options': 'nosniff',
    'cross-origin-resource-policy': 'same-origin',
    'cache-control': 'private, max-age=31536000, immutable',
    vary: 'accept-encoding',
    etag: `W/"${name}"`,
  };
  // A bundle may have megabytes, so it is not packed on the program's own thread.
  const gzipped = await promisify(process.getBuiltinModule('node:zlib').gzip)(body);
  return { body, headers, gzipped };
}

const nameIn = (url = ''): string =>
  /^[^?]*\/([\da-f]{32}\.(?:js|css))(?:\?|$)/.exec(url)?.[1] ?? '';

export const widgetRoute: Route = {
  takes: ({ method, url }) => (method === 'GET' || method === 'HEAD') && nameIn(url) !== '',
  handle(request, response) {
    const file = findWidgetFile(nameIn(request.url));
    if (!file) return void response.writeHead(404, { 'cache-control': 'no-store' }).end();
    const asset = assets.get(file) ?? toAsset(file);
    assets.set(file, asset);
    asset.then((ready) => sendAsset(request, response, ready)).catch(() => response.destroy());
  },
};
