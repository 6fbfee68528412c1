// A widget's styles apply inside its own shadow root, even those that it adds to the page's head.
import { BehaviorSubject, type Observable } from 'rxjs';
import { h } from '../rendering/dom';
import { addressOf } from './load';

/** What each module has added to the head. */
const added = new Map<string, { styles: Set<HTMLStyleElement>; css$: BehaviorSubject<string> }>();

/** In a shadow root nothing is `:root`. */
const scoped = (css: string): string => css.replace(/:root(?![\w-])/g, ':host');

export const styleOf = (css: string): HTMLStyleElement => h('style', {}, scoped(css));

const sheets = new Map<string, CSSStyleSheet>();

/** Even the strict policy allows a sheet that a script has made. Safari has those from 16.4. */
export function adopt(root: ShadowRoot, css: string): void {
  if (!root.adoptedStyleSheets) return root.prepend(styleOf(css));
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(scoped(css));
  sheets.set(css, sheet);
  root.adoptedStyleSheets = [sheet];
}

/** The module whose code is in a stack, nearest to its top. */
export function moduleIn(stack: unknown): string | undefined {
  return /^([\da-f]+\.js)/.exec(String(stack).split(addressOf(''))[1] ?? '')?.[1];
}

function recordOf(module: string): NonNullable<ReturnType<typeof added.get>> {
  const record = added.get(module) ?? { styles: new Set(), css$: new BehaviorSubject('') };
  added.set(module, record);
  return record;
}

export const addedCss = (module: string): Observable<string> => recordOf(module).css$;

const rulesOf = ({ sheet }: HTMLStyleElement): string[] =>
  Array.from(sheet?.cssRules ?? [], ({ cssText }) => cssText);

/** It stays in the head, where its module may look for it, but it applies to nothing there. */
function divert(style: HTMLStyleElement, module: string): void {
  const { styles, css$ } = recordOf(module);
  let isDue = false;
  function copy(): void {
    isDue = false;
    css$.next([...styles].flatMap(rulesOf).join('\n'));
  }
  function changed(): void {
    if (!isDue) queueMicrotask(copy);
    isDue = true;
  }
  style.media = 'not all';
  // Last, since the page's own sheet must stay the first.
  Node.prototype.appendChild.call(document.head, style);
  styles.add(style);
  new MutationObserver(changed).observe(style, {
    childList: true,
    characterData: true,
    subtree: true,
  });
  // Libraries of CSS in JavaScript add rules in a way that no observer hears of.
  const { sheet } = style;
  if (sheet)
    sheet.insertRule = (...args) => (
      changed(),
      CSSStyleSheet.prototype.insertRule.apply(sheet, args)
    );
  changed();
}

// Only the stack tells whose style it is: a module may add one at any time, even as it is imported.
for (const name of ['append', 'appendChild', 'prepend', 'insertBefore'] as const) {
  const original = document.head[name].bind(document.head) as (...args: unknown[]) => unknown;
  const method = (...args: unknown[]): unknown => {
    const [first] = args;
    const module = first instanceof HTMLStyleElement && moduleIn(new Error().stack);
    if (!module) return original(...args);
    divert(first, module);
    if (name.endsWith('pend') && args.length > 1) method(...args.slice(1));
    return first;
  };
  Object.assign(document.head, { [name]: method });
}
