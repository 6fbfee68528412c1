// The page's own address: the page that it names, and the secrets that pair the browser.
import { readFragment, type Route, toFragment } from '../../protocol/address';

export const routeInAddress = (): Route | undefined => readFragment(location.hash).route;

export const hasSecret = (): boolean => readFragment(location.hash).query !== '';

/** The address with another route. A secret that has not been taken yet stays in it. */
export const addressWith = (
  route: Route | undefined,
  query = readFragment(location.hash).query,
): string => location.pathname + location.search + toFragment(route, query);

/** Gives a parameter, such as `key`, and removes it from the address. The route stays. */
export function takeFromAddress(name: string): string | null {
  const { route, query } = readFragment(location.hash);
  const parameters = new URLSearchParams(query);
  const found = parameters.get(name);
  parameters.delete(name);
  if (found !== null)
    history.replaceState(history.state, '', addressWith(route, String(parameters)));
  return found;
}
