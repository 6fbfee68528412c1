// Each switch of page is a step in the browser's history, so the back gesture undoes it.
// A dialog adds a spare step, for the back gesture to use up in closing it.

interface Step {
  readonly page?: string;
  readonly isSpare?: boolean;
}

const present = (): Step => (history.state as Step | null) ?? {};
let last = present();
let takeBack: (() => boolean) | undefined;

function record(step: Step, isNew: boolean): void {
  try {
    history[isNew ? 'pushState' : 'replaceState']((last = step), '');
  } catch {
    // Safari allows only so many changes in a short time.
  }
}

export function recordPage(page: string | undefined, isStep: boolean): void {
  if (present().page !== page) record({ page }, isStep && !present().isSpare);
}

/**
 * Offers the back gesture to `take` first. The spare step is never taken off again: that takes
 * time, and would undo a switch of page that came meanwhile.
 */
export function catchBack(take: () => boolean): void {
  takeBack = take;
  if (!present().isSpare) record({ ...present(), isSpare: true }, true);
}

export function onHistoryMove(go: (page: string) => void): void {
  addEventListener('popstate', () => {
    const from = last;
    const { page } = (last = present());
    if (takeBack?.()) recordPage(from.page, true);
    else if (from.isSpare && from.page === page) history.back();
    else if (typeof page === 'string') go(page);
  });
}
