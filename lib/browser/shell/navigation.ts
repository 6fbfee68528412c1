// Each switch of page is a step in the browser's history, so the back gesture undoes it.
// A dialog adds a spare step, for the back gesture to use up in closing it.
import { type Route, toFragment } from '../../protocol/address';
import { addressWith, routeInAddress } from '../link/address';

interface Step {
  readonly route?: Route;
  /** The route of the step before, and how far its page was scrolled. */
  readonly from?: Route;
  readonly scroll?: number;
  readonly isSpare?: boolean;
}

/** A browser that has not gone back by then is not going to. */
const RETURN_MS = 1000;

const present = (): Step => (history.state as Step | null) ?? {};
const isSame = (a?: Route, b?: Route): boolean => toFragment(a) === toFragment(b);

let last = present();
let takeBack: (() => boolean) | undefined;
/** Going back takes time, and would undo what was recorded meanwhile. So that waits here. */
let waiting: (() => void)[] | undefined;
let patience: number | undefined;

function record(step: Step, isNew: boolean): void {
  try {
    history[isNew ? 'pushState' : 'replaceState']((last = step), '', addressWith(step.route));
  } catch {
    // Safari allows only so many changes in a short time.
  }
}

function finishReturn(): void {
  const records = waiting;
  clearTimeout(patience);
  waiting = undefined;
  for (const each of records ?? []) each();
}

/** The route that the back gesture would lead to, if it is known. */
export const previousRoute = (): Route | undefined => (waiting ? undefined : present().from);

/** Shows a route in the address. With `scroll`, that of the page which is left, it adds a step. */
export function recordRoute(route: Route | undefined, scroll?: number): void {
  if (waiting) return void waiting.push(() => recordRoute(route, scroll));
  const step = present();
  const isKnown = isSame(step.route, route);
  if (isKnown && isSame(routeInAddress(), route)) return;
  const follows = !isKnown && (scroll !== undefined || step.isSpare);
  record(
    follows ? { route, from: step.route, scroll } : { ...step, route },
    !!follows && !step.isSpare,
  );
}

/** Goes back, if that leads to `route`, and gives how far that page was scrolled. */
export function returnTo(route: Route): number | undefined {
  const { isSpare, scroll = 0 } = present();
  if (!isSame(previousRoute(), route)) return undefined;
  waiting = [() => recordRoute(route)];
  patience = setTimeout(finishReturn, RETURN_MS);
  history.go(isSpare ? -2 : -1);
  return scroll;
}

/** Offers the back gesture to `take` first. The spare step stays, until a switch of page uses it. */
export function catchBack(take: () => boolean): void {
  takeBack = take;
  if (waiting) waiting.push(() => catchBack(take));
  else if (!present().isSpare) record({ ...present(), isSpare: true }, true);
}

/** Calls `go` for Back, Forward and an address that is typed. Only Back has a `scroll`. */
export function onHistoryMove(go: (route: Route | undefined, scroll?: number) => void): void {
  addEventListener('popstate', () => {
    const left = last;
    const { route = routeInAddress() } = (last = present());
    if (waiting) return finishReturn();
    if (takeBack?.()) return recordRoute(left.route, 0);
    if (!history.state) record({ route, from: left.route }, false);
    else if (left.isSpare && isSame(left.route, route)) return history.back();
    go(route, isSame(left.from, route) ? left.scroll : undefined);
  });
}
