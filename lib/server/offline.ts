// Bounds what a server holds for phones that are away, since a closed tab looks just like one.
import type { Observable } from 'rxjs';
import type { Session } from '../connection/session';
import { BrowserLink } from '../transport/browser-link';

/**
 * Ends those that have been away longest, while all that are away have more elements than `budget`.
 * `presence$` has each session that has gone, come back or ended.
 */
export function limitOffline(presence$: Observable<Session>, budget: number): void {
  /** Longest away first, each with the elements that it had when it went. */
  const sizes = new Map<Session, number>();
  let total = 0;

  function forget(session: Session): void {
    total -= sizes.get(session) ?? 0;
    sizes.delete(session);
  }

  presence$.subscribe((session) => {
    forget(session);
    if (session.isOnline || session.reason) return;
    const { size } = session.dialect.scene;
    sizes.set(session, size);
    total += size;
    for (const longest of sizes.keys()) {
      if (total <= budget || longest === session) break;
      forget(longest);
      if (longest.link instanceof BrowserLink) longest.link.giveUp();
    }
  });
}
