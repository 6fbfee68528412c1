// The little that each engine must do. All else is built on it, in tab.ts.

export type Key = 'Enter' | 'Tab' | 'Escape' | 'Backspace' | 'Home' | 'End' | `Arrow${Side}`;
type Side = 'Left' | 'Right' | 'Up' | 'Down';

/** A running browser with one tab. It takes any certificate, and reaches only loopback. */
export interface Driver {
  /** The console's errors since the last call, uncaught exceptions included. */
  takeErrors(): Promise<string[]>;
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  /** Gives the JSON value of an expression, or of the promise that it makes. */
  evaluate(expression: string): Promise<unknown>;
  move(x: number, y: number): Promise<unknown>;
  down(): Promise<unknown>;
  up(): Promise<unknown>;
  type(text: string): Promise<unknown>;
  press(key: Key): Promise<unknown>;
  resize(width: number, height: number): Promise<unknown>;
  /** Gives a PNG of what is in view. */
  screenshot(): Promise<Uint8Array>;
  close(): Promise<unknown>;
}

export type Launch = (options: { dark: boolean }) => Promise<Driver>;

/** Playwright's page and Puppeteer's agree in all of this. */
export function drivePage(page): Omit<Driver, 'resize' | 'close'> {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return {
    takeErrors: async () => errors.splice(0),
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (expression) => page.evaluate(expression),
    move: (x, y) => page.mouse.move(x, y),
    down: () => page.mouse.down(),
    up: () => page.mouse.up(),
    type: (text) => page.keyboard.type(text),
    press: (key) => page.keyboard.press(key),
    screenshot: () => page.screenshot(),
  };
}
