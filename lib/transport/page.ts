// The files of the browser client. The page is one response, with its script and style inside.
import { createHash } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Translations } from '../protocol/language';
import { allowsWidgets } from '../protocol/page-policy';
import { type Word, WORDS } from '../protocol/words';
import type { PageFiles } from './page-files';

export interface Asset {
  readonly body: Buffer;
  readonly headers: OutgoingHttpHeaders & { etag: string };
  /** Of a script, which fits only the page of the same build. */
  readonly build?: string;
  /** Takes its place once the program has built a custom element. */
  readonly forWidgets?: Asset;
  gzipped?: Buffer;
}

export interface Site {
  /** Changes whenever the page does, or any file that it loads. */
  readonly build: string;
  /** By their names under the base path. The page's is empty. */
  readonly assets: ReadonlyMap<string, Asset>;
}

const FOR_GOOD = 'max-age=31536000, immutable';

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

/** Custom widgets bring styles, fonts and sounds. None of them can come from another site. */
const FOR_WIDGETS = ["style-src 'unsafe-inline'", 'font-src data:', 'media-src data: blob:'];

/** The page reads these: the program's words, and the English that they replace. */
function wordsTag(words: Translations): string {
  const keys = Object.values(words).flatMap((each) => Object.keys(each) as Word[]);
  if (keys.length === 0) return '';
  const json = JSON.stringify([words, Object.fromEntries(keys.map((key) => [key, WORDS[key]]))]);
  return `<script type="application/json" id="words">${json.replaceAll('<', '\\u003c')}</script>`;
}

/** No script may run to choose a language, so it is said in each. */
function tooOldTag(words: Translations): string {
  const texts = [WORDS, ...Object.values(words)].flatMap((each) => each.browserTooOld ?? []);
  return `<p class="too-old">${texts.map(escapeHtml).join('<br>')}</p>`;
}

interface Contents {
  readonly name: string;
  readonly build: string;
  readonly script: string;
  readonly style: string;
  readonly words: Translations;
}

function page({ name, build, script, style, words }: Contents, hasWidgets = false): Asset {
  const policy = [
    "default-src 'none'",
    `script-src 'self' 'sha256-${sha256(script)}'`,
    ...(hasWidgets ? FOR_WIDGETS : [`style-src 'sha256-${sha256(style)}'`]),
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
    `<!doctype html><html lang="en" data-build="${build}"${hasWidgets ? ' data-widgets' : ''}>` +
    '<meta charset="utf-8">' +
    `<meta name="viewport" content="${viewport}"><title>${escapeHtml(name)}</title>` +
    `<style>${style}</style><body>${wordsTag(words)}` +
    `<script>${script}</script>${tooOldTag(words)}</body></html>`;
  return asset('text/html; charset=utf-8', html, policy.join('; '));
}

export function makeSite(files: PageFiles, name: string, words: Translations): Site {
  const { 'main.js': script, 'main.css': style, ...others } = files;
  const all = [name, JSON.stringify(words), script, style, ...Object.values(others)].join('\0');
  const build = createHash('sha256').update(all).digest('hex').slice(0, 12);
  const icons = [{ src: 'icon.png', sizes: '512x512', type: 'image/png', purpose: 'any maskable' }];
  const manifest = { name, start_url: '.', display: 'standalone', icons };
  const contents = { name, build, script, style, words };
  const forWidgets = page(contents, true);
  const assets = new Map<string, Asset>([
    ['', { ...page(contents), forWidgets }],
    ['manifest.webmanifest', asset('application/manifest+json', JSON.stringify(manifest))],
  ]);
  for (const [file, content] of Object.entries(others)) {
    if (file.endsWith('.png')) assets.set(file, asset('image/png', Buffer.from(content, 'base64')));
    else assets.set(file, { ...asset('text/javascript', content), build });
  }
  return { build, assets };
}

/** Loads zlib only now, which keeps it out of a program's start. */
const gzip = (body: Buffer): Buffer =>
  process.getBuiltinModule('node:zlib').gzipSync(body, { level: 9 });

export function sendAsset(request: IncomingMessage, response: ServerResponse, asset: Asset): void {
  if (asset.forWidgets && allowsWidgets()) return sendAsset(request, response, asset.forWidgets);
  const wanted = asset.build && /[?&]build=([^&]*)/.exec(request.url ?? '')?.[1];
  if (wanted && wanted !== asset.build)
    return void response.writeHead(404, { 'cache-control': 'no-store' }).end();
  const headers = { ...asset.headers, ...(wanted && { 'cache-control': FOR_GOOD }) };
  if (request.headers['if-none-match'] === headers.etag)
    return void response.writeHead(304, headers).end();
  const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(
    request.headers['accept-encoding'] ?? '',
  );
  const body = takesGzip ? (asset.gzipped ??= gzip(asset.body)) : asset.body;
  if (takesGzip) response.setHeader('content-encoding', 'gzip');
  response.writeHead(200, { ...headers, 'content-length': body.length }).end(body);
}
