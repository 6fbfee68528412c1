import { isObservable, type Observable } from 'rxjs';
import { gap } from './parts';
import * as is from './rules';
import type {
  Bindable,
  Child,
  DetailContent,
  Element,
  Entry,
  Note,
  Page,
  PageProps,
} from './types';
import {
  badLayout,
  checkId,
  describe,
  group,
  isElement,
  mention,
  readProps,
  toElement,
  type Widget,
} from './widget';
import { iconRule } from './widgets/icon';

/** The props of a {@link page} that is made for each key. It has no tab. */
export interface DetailPageProps<Id extends string = string> extends Pick<
  PageProps<Id>,
  'id' | 'height'
> {
  /** Its heading, or a function that gives the heading for a key. Default: the layout's title. */
  readonly title?: Bindable<Note | undefined> | ((key: string) => Bindable<Note | undefined>);
}

type Render = (key: string) => Child | PromiseLike<Child>;

export const pageRules: is.Rules = {
  title: is.text,
  icon: iconRule,
  height: is.fixed(is.wholeNumber(1, 1e6)),
  tab: is.fixed(is.flag),
};

const definition: Widget = {
  kind: 'page',
  hasPlaces: true,
  rules: { ...pageRules, keyed: is.flag, key: is.string, missing: is.string },
  standIn: (_node, _parts, [child]) => child ?? gap(),
};

/** What TAU's C++ library calls the page of a layout that has only one. */
export const ONLY_PAGE = 'FIRST_LAYOUT_PAGE';

/** No id of the program's holds a `;`, so a page and an element may have the same name. */
const PREFIX = 'page;';

export function describePage({ id = '' }: Element): string {
  const name = id.slice(PREFIX.length);
  return describe('page', name === ONLY_PAGE ? undefined : name);
}

/**
 * A detail page. It is made for a client that goes there, and ends when the client leaves.
 *
 * @param render Is given the key, which comes from the client: it may be any text of up to 1,024
 * characters. If it gives nothing, the page says "This is no longer here".
 *
 * @example
 * ```ts
 * page('lamp', (key) => lamps.has(key) && lampDetails(key));
 * ```
 */
export function page<const Id extends string, R extends Render = Render>(
  idOrProps: Id | DetailPageProps<Id>,
  render: R,
  // A root that is typed as `any` comes here too, and may have any ids.
): Page<Id, unknown extends R ? Entry : Entry<never, never, never>>;
/** Names a screenful, so that buttons, tabs and the program can switch to it. */
export function page<const Id extends string, E extends Entry = never>(
  idOrProps: Id | PageProps<Id>,
  root: Element<E> | Observable<Child>,
): Page<Id, E>;
export function page(idOrProps: string | PageProps | DetailPageProps, body: unknown): Page {
  const given: PageProps | DetailPageProps =
    typeof idOrProps === 'object' ? { ...idOrProps } : { id: idOrProps };
  const { id } = given;
  const subject = describe('page', id);
  checkId(subject, id);
  const refuse = (found: string): Error =>
    badLayout(subject, `the root must be an element, not ${found}`);
  const isForKeys = typeof body === 'function';
  if (!isForKeys && !isElement(body) && !isObservable(body)) throw refuse(mention(body));
  const titleOf = isForKeys && typeof given.title === 'function' ? given.title : undefined;
  const props = readProps(
    pageRules,
    titleOf ? { ...given, title: undefined } : given,
    () => subject,
  );
  if (isObservable(props.icon)) throw badLayout(subject, 'its icon must be a constant');
  if (isForKeys && props.tab)
    throw badLayout(subject, 'a page that is made for a key can have no tab');

  const root = isForKeys ? group([]) : toElement(body, refuse);
  const element: Element = Object.freeze({
    kind: 'page',
    id: PREFIX + id,
    widget: definition,
    props: isForKeys ? { ...props, tab: false, keyed: true } : props,
    children: isForKeys ? [] : [root],
    content: isForKeys ? ({ page: id, renderFor: body, titleOf } as DetailContent) : undefined,
    // The page itself counts against no limit.
    count: root.count,
    depth: root.depth,
  });
  const { title, ...constants } = props;
  return Object.freeze({
    ...constants,
    ...(typeof title === 'string' && { title }),
    id,
    root,
    element,
  });
}

/** @internal */
export const isDetail = ({ element }: Page): boolean => element.content !== undefined;
