// The part of the page's address after `#`: `/PAGE/KEY?key=SECRET`, or either half alone. Without a
// page it has no `?`, as in `#key=SECRET`.

/** The longest key of a detail page. */
export const MAX_KEY_LENGTH = 1024;

/** A page and, for a detail page, its key. */
export type Route = readonly [page: string, key?: string];

/** The route that a `goTo` names. */
export const routeOf = (goTo: string | Route): Route => (typeof goTo === 'string' ? [goTo] : goTo);

/** Half of a surrogate pair has no encoding. */
const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // somebody has typed a plain %
  }
}

/** Gives the fragment with its `#`, or nothing if it would be empty. */
export function toFragment(route: Route | undefined, query = ''): string {
  const [page, key] = route ?? [];
  if (page === undefined) return query && `#${query}`;
  return `#/${encode(page)}${key ? `/${encode(key)}` : ''}${query && `?${query}`}`;
}

/** A route whose key is too long is left out. */
export function readFragment(fragment: string): { route?: Route; query: string } {
  const [, page, path = '', query = ''] = /^#?(?:\/([^/?]*)\/?([^?]*)\??)?(.*)/s.exec(fragment)!;
  const key = decode(path);
  return { route: page && key.length <= MAX_KEY_LENGTH ? [decode(page), key] : undefined, query };
}
