import { type BehaviorSubject, EMPTY, type Observable, ReplaySubject, Subject } from 'rxjs';
import type { Entry } from '../layout/types';
import { quote, TauError } from '../protocol/errors';
import { isInput } from '../protocol/tree';
import { heldOf } from './holds';
import { propSlot, readValue } from './input';
import { mayBeIgnored, request, type RequestOptions } from './requests';
import { type Cell, pageSlot, type Scene } from './scene';
import { subjectOf } from './slot';

/** The ids that one of the view's methods takes. */
export type IdFor<E extends Entry, Method extends string> = E extends Entry
  ? Method extends E['has']
    ? E['id']
    : never
  : never;

/** The type of an element's value. An id that was made at run time may be any of those made so. */
export type ValueAt<E extends Entry, Id extends string> = [Extract<E, { id: Id }>['id']] extends [
  never,
]
  ? (E extends Entry ? (Id extends E['id'] ? E : never) : never)['value']
  : (E extends { id: Id } ? ([E['id']] extends [never] ? never : E) : never)['value'];

/** A width and a height, in the client's pixels. */
export interface Size {
  /** From left to right. */
  readonly width: number;
  /** From top to bottom. */
  readonly height: number;
}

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
  /** An element's text or caption, for this client alone. */
  note(id: IdFor<E, 'note'>): BehaviorSubject<string>;
  /** An element's value. If it was given a BehaviorSubject, this is that very subject. */
  value<Id extends IdFor<E, 'value'>>(id: Id): BehaviorSubject<ValueAt<E, Id>>;
  /** Whether a button or input may be used, for this client alone. */
  enabled(id: IdFor<E, 'enabled'>): BehaviorSubject<boolean>;
  /** Whether an element shows, for this client alone. */
  visible(id: E['id']): BehaviorSubject<boolean>;
  /** Emits for each click on a button. */
  clicks(id: IdFor<E, 'clicks'>): Observable<void>;
  /**
   * Whether a button is being held, starting with the present state. It turns false within a
   * second if the phone falls silent. On a TAU client, a click is a moment's hold.
   */
  held(id: IdFor<E, 'clicks'>): Observable<boolean>;
  /** Asks the client what an input holds. Rejects with `timeout` or `closed` if no answer comes. */
  read<Id extends IdFor<E, 'read'>>(id: Id, options?: RequestOptions): Promise<ValueAt<E, Id>>;
  /** Asks the client where an element is. Rejects like `read`. */
  position(id: E['id'], options?: RequestOptions): Promise<Position>;
  /** The size at which an element shows its picture, as the client reports it. */
  pictureSize(id: E['id']): Observable<Size>;
}

function find(scene: Scene, id: string, has: string, test: (cell: Cell) => unknown): Cell {
  const cell = scene.cells.get(id);
  if (cell && test(cell)) return cell;
  const fault = cell
    ? `The ${cell.node.kind} ${quote(id)} has no ${has}.`
    : `The layout has no element ${quote(id)}; its ids are ${quote([...scene.layout.ids.keys()])}.`;
  throw new TauError('unknown-id', fault);
}

function subject<T>(scene: Scene, id: string, name: string): BehaviorSubject<T> {
  const cell = find(scene, id, name, ({ element }) => element.widget.rules[name]);
  return subjectOf(propSlot(scene, cell, name)!) as BehaviorSubject<T>;
}

const findButton = (scene: Scene, id: string): Cell =>
  find(scene, id, 'clicks', ({ node }) => node.kind === 'button');

/** The methods are closures, so that `const { note, clicks } = connection.show(…)` works. */
export const createView = (scene: Scene): View => ({
  get page() {
    return subjectOf(pageSlot(scene)) as BehaviorSubject<string>;
  },
  note: (id) => subject(scene, id, 'note'),
  value: (id) => subject(scene, id, 'value'),
  enabled: (id) => subject(scene, id, 'enabled'),
  visible: (id) => subject(scene, id, 'visible'),
  clicks(id) {
    const cell = findButton(scene, id);
    return scene.phase === 'ended' ? EMPTY : (cell.clicks ??= new Subject()).asObservable();
  },
  held: (id) => heldOf(scene, findButton(scene, id)).asObservable(),
  read(id, options) {
    const cell = find(scene, id, 'input to read', ({ node }) => isInput(node));
    return mayBeIgnored(readValue(scene, cell, options) as Promise<never>);
  },
  position(id, options) {
    find(scene, id, 'position', () => true);
    const details = { ...options, what: `the position of ${quote(id)}` };
    const answer = request(scene.peer, { type: 'GetLayoutElemPosition', id }, details);
    const toPosition = ({ x, y, width, height }: Position): Position => ({ x, y, width, height });
    return mayBeIgnored(answer.then((packet) => toPosition(packet as Position)));
  },
  pictureSize(id) {
    const cell = find(scene, id, 'picture', ({ element }) => element.widget.rules.image);
    return scene.phase === 'ended' ? EMPTY : pictureSizeOf(cell).asObservable();
  },
});

export const pictureSizeOf = (cell: Cell): Subject<Size> =>
  (cell.pictureSize ??= new ReplaySubject(1));
