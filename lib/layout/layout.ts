import { isObservable, type Observable } from 'rxjs';
import { quote } from '../protocol/errors';
import { FONTS, MODES } from '../protocol/values';
import { indexIds } from './ids';
import { isDetail, ONLY_PAGE, page } from './page';
import * as is from './rules';
import type { Bindable, Child, Color, Element, EntriesOf, Layout, Note, Page } from './types';
import {
  badLayout,
  checkId,
  describe,
  isElement,
  isLayout,
  isPage,
  mention,
  NO_PROPS,
  readProps,
  toElements,
} from './widget';
import { stack } from './widgets/stacks';

/** How a browser dresses a layout. TAU clients have a look of their own. */
export interface Theme {
  /** The colour of what is chosen, filled or in focus. */
  readonly accent?: Color;
  /** Default `auto`, which follows the device. */
  readonly mode?: (typeof MODES)[number];
  /** One of the device's own fonts; none is downloaded. Default `system`. */
  readonly font?: (typeof FONTS)[number];
}

/** The props of {@link layout}. Unless their types are given, any header and footer will do. */
export interface LayoutProps<
  PageId extends string = string,
  Header extends Child = never,
  Footer extends Child = never,
> {
  /** The name by which a client confirms that it has the layout. */
  readonly id?: string;
  /** Shown above the pages, and as the title of the browser's tab. */
  readonly title?: Bindable<Note>;
  /** The page to show first. Default: the first one. */
  readonly start?: PageId;
  /** The height in pixels of each page that has none of its own. */
  readonly height?: number;
  /** Shows a tab for each page. */
  readonly tabs?: boolean;
  /** Stays in view above every page. */
  readonly header?: [Header] extends [never] ? Child : Header;
  /** Stays in view below every page. */
  readonly footer?: [Footer] extends [never] ? Child : Footer;
  /** Colour, mode and font. */
  readonly theme?: Bindable<Theme>;
  /** A language such as `de` or `ar-EG`, for numbers, times, sorting, words and direction. Default: the phone's. */
  readonly locale?: string;
}

/** No element is this, though it has an `id` as props do. The name is for the compiler's message. */
interface ElementsGoInAPage {
  readonly kind?: undefined;
}

interface HasRoot {
  readonly root: unknown;
}

/**
 * For a look-up in place of a condition. In a generic function the compiler leaves a condition
 * open, but it resolves a look-up by the constraint of the type.
 */
type IsPage<T> = T extends HasRoot ? 'yes' : 'no';

const themeRules: is.Rules = { accent: is.color, mode: is.word(MODES), font: is.word(FONTS) };

function readTheme(input: unknown): object | undefined {
  if (!is.isRecord(input)) return undefined;
  const entries = Object.entries(input).map(([name, value]) => {
    const rule = themeRules[name];
    return [name, rule ? is.applyRule(rule, value) : is.INVALID] as const;
  });
  return entries.some(([, value]) => value === is.INVALID)
    ? undefined
    : Object.fromEntries(entries);
}

const bar: is.Rule = { expects: 'an element', read: (input) => input };

export const layoutRules: is.Rules = {
  title: is.text,
  start: is.fixed(is.string),
  height: is.fixed(is.wholeNumber(1, 1e6)),
  tabs: is.fixed(is.flag),
  locale: is.fixed(is.language),
  header: bar,
  footer: bar,
  theme: {
    expects: `{ accent: a colour, mode: ${MODES.join(' | ')}, font: ${FONTS.join(' | ')} }`,
    read: readTheme,
  },
};

/** A connection has a lower limit of its own; this one keeps the walk below from being endless. */
const MAX_ELEMENTS = 1_000_000;

export const countElements = (pages: readonly Page[]): number =>
  pages.reduce((sum, { root }) => sum + root.count, 0);

/**
 * Gathers pages, with no props. Any other call has too many arguments for this signature, so that
 * the compiler explains a mistake by the one below alone.
 */
export function layout<const P extends readonly unknown[]>(
  ...pages: P[number] extends HasRoot ? P : { yes: P; no: [] }[IsPage<Exclude<P[number], HasRoot>>]
): Layout<
  EntriesOf<P[number][keyof P[number] & 'root']>,
  P[number][keyof P[number] & 'id'] & string
>;
/**
 * Gathers pages. Throws if an id is repeated or something names a page or input that is not there.
 *
 * @example
 * ```ts
 * layout({ title: 'Kiln', tabs: true }, page('firing', controls), page('log', events));
 * ```
 */
export function layout<
  const P extends readonly Page[],
  Header extends Child = never,
  Footer extends Child = never,
>(
  props: LayoutProps<NoInfer<P[number]['id']>, Header, Footer> & ElementsGoInAPage,
  ...pages: P
): Layout<EntriesOf<P[number]['root'] | Header | Footer>, P[number]['id']>;
export function layout(...args: unknown[]): Layout {
  const [first] = args;
  const hasProps = is.isRecord(first) && !isPage(first) && !isElement(first);
  const given: LayoutProps = hasProps ? first : {};
  const subject = describe('layout', given.id);
  if (given.id !== undefined) checkId(subject, given.id);
  const { header: above, footer: below, ...props } = readProps(layoutRules, given, () => subject);
  const [header, footer] = Object.entries({ header: above, footer: below }).map(([name, child]) => {
    const refuse = (found: string): Error =>
      badLayout(subject, `its ${name} must be an element, not ${found}`);
    const children = toElements(child, refuse);
    return children.length > 0 ? stack(children) : undefined;
  });

  const pages = args.slice(hasProps ? 1 : 0);
  if (pages.length === 0 || !pages.every(isPage)) {
    throw badLayout(
      subject,
      'one or more pages must follow the props; make each with page(id, root)',
    );
  }
  const pageIds = new Set<string>();
  for (const { id } of pages) {
    if (pageIds.has(id)) throw badLayout(subject, `the page id ${quote(id)} is repeated`);
    pageIds.add(id);
  }
  if (given.start !== undefined && !pageIds.has(given.start)) {
    throw badLayout(subject, `start names the page ${quote(given.start)}, and there is none`);
  }
  if (pages.every(isDetail)) throw badLayout(subject, 'there must be a page that needs no key');
  if (pages.some((page) => page.id === given.start && isDetail(page)))
    throw badLayout(subject, `start names the page ${quote(given.start)}, which needs a key`);
  if (countElements(pages) > MAX_ELEMENTS) {
    throw badLayout(subject, `there are more than ${MAX_ELEMENTS} elements`);
  }
  const ids = indexIds([...pages.map(({ root }) => root), header ?? [], footer ?? []].flat(), {
    hasPage: (id) => pageIds.has(id),
  });
  return Object.freeze({
    id: given.id,
    props: Object.keys(props).length > 0 ? Object.freeze(props) : NO_PROPS,
    pages: Object.freeze(pages),
    header,
    footer,
    ids,
  });
}

export function toLayout(content: Layout | Element | Observable<Child>): Layout {
  if (isElement(content) || isObservable(content)) return layout(page(ONLY_PAGE, content));
  if (isLayout(content)) return content;
  throw badLayout('the call of show', `a layout or an element is needed, not ${mention(content)}`);
}
