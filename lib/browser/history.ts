// Each switch of page is a step in the browser's history, so the back gesture undoes it.

const pageInHistory = (): unknown => (history.state as { page?: string } | null)?.page;

export function recordPage(page: string | undefined, isStep: boolean): void {
  if (pageInHistory() === page) return;
  try {
    history[isStep ? 'pushState' : 'replaceState']({ page }, '');
  } catch {
    // Safari allows only so many changes in a short time.
  }
}

export function onHistoryMove(go: (page: string) => void): void {
  addEventListener('popstate', () => {
    const page = pageInHistory();
    if (typeof page === 'string') go(page);
  });
}
