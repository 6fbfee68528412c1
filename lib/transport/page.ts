// The files of the browser client. The page is one response, with its script and style inside.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export interface Asset {
  readonly body: Buffer;
  readonly headers: OutgoingHttpHeaders & { etag: string };
  gzipped?: Buffer;
}

export interface Site {
  /** Changes whenever the page does. */
  readonly build: string;
  /** By their names under the base path. The page's is empty. */
  readonly assets: ReadonlyMap<string, Asset>;
}

const FILES = ['main.js', 'main.css', 'chart.js', 'worker.js', 'icon.png'] as const;
type Bundle = Record<(typeof FILES)[number], Buffer>;

async function readBundle(): Promise<Bundle> {
  if (__filename.endsWith('.ts')) {
    // Run from source there is no built copy, and one that is left over could be stale.
    const script = createRequire(__filename)('../../scripts/bundle') as {
      bundle(): Promise<Bundle>;
    };
    return script.bundle();
  }
  const read = async (name: string): Promise<[string, Buffer]> => [
    name,
    await readFile(join(__dirname, '../browser', name)),
  ];
  return Object.fromEntries(await Promise.all(FILES.map(read))) as Bundle;
}

let bundle: Promise<Bundle> | undefined;

const sha256 = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('base64');

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function asset(type: string, content: string | Buffer, policy = "default-src 'none'"): Asset {
  const headers = {
    'content-type': type,
    'content-security-policy': policy,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
    vary: 'accept-encoding',
    etag: `W/"${sha256(content)}"`,
  };
  return { body: Buffer.from(content), headers };
}

function page(name: string, build: string, script: string, style: string): Asset {
  const policy = [
    "default-src 'none'",
    `script-src 'self' 'sha256-${sha256(script)}'`,
    `style-src 'sha256-${sha256(style)}'`,
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "manifest-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  const viewport =
    'width=device-width,initial-scale=1,viewport-fit=cover,interactive-widget=resizes-content';
  const html =
    `<!doctype html><html lang="en" data-build="${build}"><meta charset="utf-8">` +
    `<meta name="viewport" content="${viewport}"><title>${escapeHtml(name)}</title>` +
    `<style>${style}</style><body><noscript>This panel needs JavaScript.</noscript>` +
    `<script>${script}</script></body></html>`;
  return asset('text/html; charset=utf-8', html, policy.join('; '));
}

export async function loadSite(name: string): Promise<Site> {
  const files = await (bundle ??= readBundle());
  const [script, style] = [String(files['main.js']), String(files['main.css'])];
  const build = sha256(name + script + style).slice(0, 12);
  const icons = [{ src: 'icon.png', sizes: '512x512', type: 'image/png', purpose: 'any maskable' }];
  const manifest = { name, start_url: '.', display: 'standalone', icons };
  const assets = new Map([
    ['', page(name, build, script, style)],
    ['chart.js', asset('text/javascript', files['chart.js'])],
    ['worker.js', asset('text/javascript', files['worker.js'])],
    ['icon.png', asset('image/png', files['icon.png'])],
    ['manifest.webmanifest', asset('application/manifest+json', JSON.stringify(manifest))],
  ]);
  return { build, assets };
}

export function sendAsset(request: IncomingMessage, response: ServerResponse, asset: Asset): void {
  const { headers } = asset;
  if (request.headers['if-none-match'] === headers.etag)
    return void response.writeHead(304, headers).end();
  const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(
    request.headers['accept-encoding'] ?? '',
  );
  const body = takesGzip ? (asset.gzipped ??= gzipSync(asset.body, { level: 9 })) : asset.body;
  if (takesGzip) response.setHeader('content-encoding', 'gzip');
  response.writeHead(200, { ...headers, 'content-length': body.length }).end(body);
}
