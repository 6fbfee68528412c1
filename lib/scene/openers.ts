import type { Instance } from './instance';

/**
 * Knows which buttons have a dialog or question open. That covers the button, so a click which comes
 * meanwhile was made before the user saw it: the second half of a double tap.
 */
export class Openers {
  /** The last button that was clicked, until its handler has finished. */
  private running: { readonly button: Instance } | undefined;
  private open: Set<{ readonly button: Instance }> | undefined;

  has(button: Instance): boolean {
    return this.open !== undefined && [...this.open].some((each) => each.button === button);
  }

  /** Gives the function to call when the click has been handled. */
  clicked(button: Instance): () => void {
    const click = (this.running = { button });
    return () => {
      if (this.running === click) this.running = undefined;
    };
  }

  /** Counts a dialog or question as that of the click which is being handled, until it settles. */
  opened<T>(outcome: Promise<T>): Promise<T> {
    if (!this.running) return outcome;
    const opening = { ...this.running };
    const close = (): unknown => this.open?.delete(opening);
    (this.open ??= new Set()).add(opening);
    outcome.then(close, close);
    return outcome;
  }
}
