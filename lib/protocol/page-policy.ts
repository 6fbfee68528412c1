// Custom widgets need more of the page than its own code does. A process without one grants nothing.

let isAllowed = false;

/** From now on, pages allow inline styles, and fonts and media in `data:` URLs. */
export const allowWidgets = (): void => void (isAllowed = true);

export const allowsWidgets = (): boolean => isAllowed;
