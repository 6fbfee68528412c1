import { type BehaviorSubject, EMPTY, type Observable } from 'rxjs';
import { KEY_RULE, readKey } from '../layout/go-to';
import type { Entry } from '../layout/types';
import { quote, TauError } from '../protocol/errors';
import { isInput } from '../protocol/tree';
import type { Input } from './input';
import type { Instance, Size } from './instance';
import type { ShownLayout } from './shown-layout';

/** The options of a request to the client. */
export interface RequestOptions {
  /** How long to wait for the answer. Default 5 s. */
  readonly timeoutMs?: number;
}

/** The ids that one of the view's methods takes. */
export type IdFor<E extends Entry, Method extends string> = E extends Entry
  ? Method extends E['has']
    ? E['id']
    : never
  : never;

/** No id is one. Its name makes the compiler say why it refuses an id. */
type IdOfAnElementWith<Method> = string & { readonly has: Method };

/** The type of an element's value. An id that was made at run time may be any of those made so. */
export type ValueAt<E extends Entry, Id extends string> = [Extract<E, { id: Id }>['id']] extends [
  never,
]
  ? (E extends Entry ? (Id extends E['id'] ? E : never) : never)['value']
  : (E extends { id: Id } ? ([E['id']] extends [never] ? never : E) : never)['value'];

/** A rectangle on the client's screen. */
export interface Position extends Size {
  /** Its left edge. */
  readonly x: number;
  /** Its top edge. */
  readonly y: number;
}

/**
 * The state of a layout that is being shown, typed by the ids in it. Its streams and its own
 * subjects complete when the layout is replaced or the connection ends.
 */
export interface View<E extends Entry = Entry, PageId extends string = string> {
  /** The page that is showing. */
  readonly page: BehaviorSubject<PageId>;
  /** Switches to a page. A detail page takes a key. */
  go(page: PageId, key?: string | number): void;
  /** An element's text or caption, for this client alone. */
  note(id: IdFor<E, 'note'> | IdOfAnElementWith<'note'>): BehaviorSubject<string>;
  /** An element's value. If it was given a BehaviorSubject, this is that very subject. */
  value<Id extends IdFor<E, 'value'>>(
    id: Id | IdOfAnElementWith<'value'>,
  ): BehaviorSubject<ValueAt<E, Id>>;
  /** Whether a button or input may be used, for this client alone. */
  enabled(id: IdFor<E, 'enabled'> | IdOfAnElementWith<'enabled'>): BehaviorSubject<boolean>;
  /** Whether an element shows, for this client alone. */
  visible(id: E['id']): BehaviorSubject<boolean>;
  /** Emits for each click on a button. */
  clicks(id: IdFor<E, 'clicks'> | IdOfAnElementWith<'clicks'>): Observable<void>;
  /**
   * Whether a button is being held, starting with the present state. It turns false within a
   * second if the phone falls silent. On a TAU client, a click is a moment's hold.
   */
  held(id: IdFor<E, 'clicks'> | IdOfAnElementWith<'clicks'>): Observable<boolean>;
  /** Asks the client what an input holds. Rejects with `timeout` or `closed` if no answer comes. */
  read<Id extends IdFor<E, 'read'>>(
    id: Id | IdOfAnElementWith<'read'>,
    options?: RequestOptions,
  ): Promise<ValueAt<E, Id>>;
  /** Asks the client where an element is. Rejects like `read`. */
  position(id: E['id'], options?: RequestOptions): Promise<Position>;
  /** The size at which an element shows its picture, as the client reports it. */
  pictureSize(id: E['id']): Observable<Size>;
}

/** Finds out what only the user's screen knows. */
export interface Asker {
  read(input: Instance, options?: RequestOptions): Promise<unknown>;
  position(instance: Instance, options?: RequestOptions): Promise<Position>;
}

function find(
  shown: ShownLayout,
  id: string,
  has: string,
  test: (found: Instance) => unknown,
): Instance {
  const found = shown.tree.find(id);
  if (found && test(found)) return found;
  const fault = found
    ? `The ${found.node.kind} ${quote(id)} has no ${has}.`
    : `The layout has no element ${quote(id)}; its ids are ${quote([...shown.layout.ids.keys()])}. Those in a row, part or form are its own.`;
  throw new TauError('unknown-id', fault);
}

const subject = <T>(shown: ShownLayout, id: string, name: string): BehaviorSubject<T> =>
  find(shown, id, name, (found) => found.prop(name)).prop(name)?.subject as BehaviorSubject<T>;

const findButton = (shown: ShownLayout, id: string): Instance =>
  find(shown, id, 'clicks', ({ node }) => node.kind === 'button');

/** A promise that nobody awaits must not end the process because a phone went away. */
function mayBeIgnored<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/** The methods are closures, so that `const { note, clicks } = connection.show(…)` works. */
export const createView = (shown: ShownLayout, input: Input, asker: Asker): View => ({
  get page() {
    return shown.page.subject as BehaviorSubject<string>;
  },
  go(page, given = '') {
    const key = readKey(given);
    if (!shown.hasPage(page))
      throw new TauError('unknown-id', `The layout has no page ${quote(page)}.`);
    if (key === undefined)
      throw new TauError('bad-option', `A page's key must be ${KEY_RULE}, not ${quote(given)}.`);
    shown.go(page, key);
  },
  note: (id) => subject(shown, id, 'note'),
  value: (id) => subject(shown, id, 'value'),
  enabled: (id) => subject(shown, id, 'enabled'),
  visible: (id) => subject(shown, id, 'visible'),
  clicks: (id) => findButton(shown, id).clicks,
  held: (id) => input.held(findButton(shown, id)),
  read(id, options) {
    const found = find(shown, id, 'input to read', ({ node }) => isInput(node));
    return mayBeIgnored(asker.read(found, options) as Promise<never>);
  },
  position: (id, options) =>
    mayBeIgnored(
      asker.position(
        find(shown, id, 'position', () => true),
        options,
      ),
    ),
  pictureSize(id) {
    const found = find(shown, id, 'picture', ({ element }) => element.widget.rules.image);
    return found.isEnded ? EMPTY : found.pictureSize.asObservable();
  },
});
