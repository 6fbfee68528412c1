// The two ways in which a browser can save a file, and what is known to stand in their way.
import { say } from '../../protocol/language';
import { h, isIos } from '../rendering/dom';
import { randomName, url } from './transfers';

export interface Saver {
  /** For the user to tap, where the browser saves nothing by itself. */
  readonly button: HTMLElement;
  /** If the file is first fetched into the page: resolves when it is there, and `button` saves it. */
  fetched?: Promise<unknown>;
  take(ticket: string): void;
  start(): void;
  end(isSent: boolean): void;
}

const COOKIE_SECONDS = 600;
/** Some browsers fetch a file a second time, once the user has agreed to save it. */
const AFTERWARDS_SECONDS = 60;

/** A link can carry no header, and the ticket must stay out of addresses, which are kept and logged. */
function byLink(name: string): Saver {
  const cookie = randomName();
  const link = h(
    'a.save',
    { href: `${url}?tau-cookie=${cookie}`, download: name },
    say('saveFile'),
  );
  let ticket = '';
  function setCookie(seconds: number): void {
    const scope = `path=${new URL(url).pathname};samesite=strict`;
    const secure = location.protocol === 'https:' ? ';secure' : '';
    document.cookie = `tau-${cookie}=${ticket};max-age=${seconds};${scope}${secure}`;
  }
  return {
    button: link,
    take: (given) => ((ticket = given), setCookie(COOKIE_SECONDS)),
    // It is not in the page yet, so this click is not taken for the user's.
    start: () => link.click(),
    end: (isSent) => setCookie(isSent ? AFTERWARDS_SECONDS : 0),
  };
}

/** The share sheet has "Save to Files". It opens only for a tap, and needs the whole file. */
function bySharing(name: string, shared: () => void): Saver {
  const stop = new AbortController();
  let ticket = '';
  let files: File[] = [];
  async function load(): Promise<void> {
    const response = await fetch(url, { headers: { 'tau-ticket': ticket }, signal: stop.signal });
    if (!response.ok) throw new Error(response.statusText);
    files = [new File([await response.blob()], name)];
  }
  // If the user closes the sheet, the button stays.
  const onclick = (): void => void navigator.share({ files }).then(shared, () => {});
  const saver: Saver = {
    button: h('button.save', { type: 'button', onclick }, say('saveFile')),
    take: (given) => (ticket = given),
    start: () => void (saver.fetched = load()).catch(() => {}),
    end: () => stop.abort(),
  };
  return saver;
}

/** In an app on iOS's home screen, a link to a file covers the page and leaves no way back. */
const isHomeScreenApp = 'standalone' in navigator && navigator.standalone === true && isIos;

export function whyNoSaver(): string | undefined {
  if (isHomeScreenApp) return 'share' in navigator ? undefined : say('openInSafari');
  return navigator.cookieEnabled ? undefined : say('allowCookies');
}

export const createSaver = (name: string, shared: () => void): Saver =>
  isHomeScreenApp ? bySharing(name, shared) : byLink(name);

/** The types that Chromium lets through from plain HTTP. For any other it waits for the user's word. */
const LET_THROUGH =
  /\.(txt|css|json|[ct]sv|jpe?g|png|gif|tiff?|ico|web[pm]|aac|midi|ogg|wav|mp[34]|mpeg|mov|wmv)$/i;

export const mayBeBlocked = (name: string): boolean =>
  !isSecureContext && /Chrom(e|ium)\//.test(navigator.userAgent) && !LET_THROUGH.test(name);
