import type { BehaviorSubject, Observable } from 'rxjs';
import type { PictureSource } from '../picture';
import type { Speech } from '../protocol/language';
import type { Context } from '../protocol/context';
import type { TauError } from '../protocol/errors';
import type { ALIGNS, SIZES } from '../protocol/values';
import type { Widget } from './definition';

/** A constant, or an Observable whose latest value is shown. */
export type Bindable<T> = T | Observable<T>;

/**
 * A stream for an input to show. If it is a BehaviorSubject, which is bound both ways, it must be
 * able to hold all that a client can send.
 */
export type Binding<Shown, Sent> = Observable<Shown | null | undefined> &
  (
    | NotASubject
    | {
        /** Is given what a client sends. */
        readonly next: (sent: Sent) => void;
      }
  );

interface NotASubject {
  readonly getValue?: undefined;
}

/** Text for people. A number is shown as `String` writes it. */
export type Note = string | number;

/** `#rgb`, `#rrggbb`, or red, green and blue from 0 to 255. */
export type Color = string | { readonly r: number; readonly g: number; readonly b: number };

/** What a colour means. The theme decides how each looks. */
export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

/** The props that every element takes. */
export interface CommonProps<Id extends string = string> {
  /** The element's name in the view and in packets. It holds no `;`, line break or NUL. */
  readonly id?: Id;
  /** A hidden element takes no room, and neither it nor its children take input. */
  readonly visible?: Bindable<boolean>;
  /** The element's share of its row or column. Default 1. */
  readonly weight?: Bindable<number>;
  /** Colours the element by meaning. */
  readonly tone?: Bindable<Tone | undefined>;
  /** Colours the element exactly, in place of `tone`. */
  readonly color?: Bindable<Color | undefined>;
  /** The size of its text. */
  readonly size?: Bindable<(typeof SIZES)[number] | undefined>;
  /** Where its text sits. */
  readonly align?: Bindable<(typeof ALIGNS)[number] | undefined>;
}

/** The props that every input takes. */
export interface InputProps<Id extends string, V> extends CommonProps<Id> {
  /** The caption, which is also the input's name for screen readers. */
  readonly note?: Bindable<Note>;
  /** A BehaviorSubject is bound both ways; any other Observable only sets the input. */
  readonly value?: V | Observable<V | null | undefined>;
  /** Default true. */
  readonly enabled?: Bindable<boolean>;
  /** Marks the input as wrong and says why. An empty string or undefined clears it. */
  readonly error?: Bindable<string | undefined>;
  /** Called for each change by a user that the input accepts, and never for the program's own. */
  onChange?(value: NoInfer<V>): unknown;
}

/** What the compiler knows of one id: what the view may ask of it, and the type of its value. */
export interface Entry<Id extends string = string, Has extends string = string, V = unknown> {
  /** The element's id. */
  readonly id: Id;
  /** The names of the view's methods that take this id. */
  readonly has: Has;
  /** The type of its value. */
  readonly value: V;
}

/** A piece of a layout. It is immutable, so it may be built once and shown to many connections. */
export interface Element<E extends Entry = Entry> {
  /** The name of the builder that made it. */
  readonly kind: string;
  /** Its id, if it was given one. */
  readonly id?: string;
  /** The ids in and below this element. Only the compiler has this; it is never set. */
  readonly entries?: E;
  /** @internal */
  readonly widget: Widget;
  /** @internal */
  readonly props: CheckedProps;
  /** @internal */
  readonly children: readonly Element[];
  /** @internal Where its children come from, if they change. */
  readonly content?: PartContent | ListContent | FormContent | DetailContent;
  /** @internal Makes the element to show, for one that has state of its own on each client. */
  readonly setUp?: (report: (error: TauError) => void, speech: Speech, context: Context) => Element;
  /** @internal How many elements this is, with all below it. */
  readonly count: number;
  /** @internal */
  readonly depth: number;
}

/** What a container takes: an element, a stream that replaces it, a list of those, or nothing. */
export type Child = Element | Observable<Child> | readonly Child[] | false | null | undefined;

/** @internal Checked constants, and Observables. */
export interface CheckedProps {
  readonly [name: string]: unknown;
  readonly goTo?: string | readonly [page: string, key: string];
  readonly reports?: readonly string[];
}

/** @internal Children that each emission replaces. */
export interface PartContent {
  readonly source: Observable<unknown>;
  /** For a table's cell: gives an item's text or element. A like element only updates the last. */
  readonly cellOf?: (item: unknown) => unknown;
}

/** @internal What a detail page shows for a key. */
export interface DetailContent {
  readonly page: string;
  readonly renderFor: (key: string) => unknown;
  readonly titleOf?: (key: string) => unknown;
}

/** @internal One way to sort. Two with the same `by` and `name` give the same order. */
export interface ItemOrder {
  readonly by: object;
  readonly name: string;
  /** Gives the places of the items, in their new order. */
  readonly sort: (items: readonly unknown[]) => number[];
}

/** @internal A row for each item. */
export interface ListContent {
  readonly items: Observable<unknown>;
  /** What the program gave as the items. Lists that have the same share the work on them. */
  readonly source: object;
  /** Without it, each item is its own key. */
  readonly key: ((item: unknown) => unknown) | undefined;
  readonly order$?: Observable<ItemOrder | undefined>;
  /** With more items than this, only the rows near the view are made. */
  readonly windowPast?: number;
  readonly render: (item$: Observable<unknown>, key: unknown) => unknown;
  readonly empty: unknown;
  /** Whether the program knows the rows as those of the list's parent, such as a table. */
  readonly isParents?: boolean;
  /** Whether a row is also given an equal copy of its item, so that handlers have the program's own object. */
  readonly emitsCopies?: boolean;
}

/** @internal The object that a form edits. */
export type Values = Readonly<Record<string, unknown>>;

/** @internal Inputs for a draft, of which each client has its own. */
export interface FormContent {
  readonly value: unknown;
  readonly validate?: (draft: Values) => unknown;
  readonly onSubmit?: (value: Values) => unknown;
  /** Gives the form's children: its inputs, and the row of its buttons. */
  readonly layOut: (
    fields: Readonly<Record<string, BehaviorSubject<unknown>>>,
    actions: Readonly<Record<'save' | 'revert', () => unknown>>,
    speech: Speech,
  ) => unknown;
}

/** The entries of some children. Those that a stream brings are not among them. */
export type EntriesOf<C, Depth extends unknown[] = []> = C extends readonly (infer Item)[]
  ? Depth['length'] extends 3
    ? never
    : EntriesOf<Item, [...Depth, C]>
  : C extends { readonly kind: string; readonly entries?: infer E extends Entry }
    ? E
    : never;

/** An element that has no children. */
export type Leaf<Id extends string, Has extends string, V = never> = Element<
  Entry<NoInfer<Id>, Has, NoInfer<V>>
>;

/** An element that holds a value for the user to change. */
export type Input<Id extends string, V> = Leaf<Id, 'note' | 'value' | 'enabled' | 'read', V>;

/** An element that holds the elements `C`. */
export type Container<Id extends string, C> = Element<
  Entry<NoInfer<Id>, never, never> | EntriesOf<C>
>;

/** The props of {@link page}. */
export interface PageProps<Id extends string = string> {
  /** The page's name in `goTo`, `start` and `ui.page`. */
  readonly id: Id;
  /** The page's name on its tab or, if it has none, in the heading. Default: its id, on a tab. */
  readonly title?: Bindable<Note | undefined>;
  /** With false it has no tab, and shows a Back button. */
  readonly tab?: boolean;
  /** An SVG picture on its tab, drawn in the text's colour. */
  readonly icon?: PictureSource;
  /** A height in pixels, which makes the page scroll instead of filling the screen. */
  readonly height?: number;
}

/** One screenful of a layout. */
export interface Page<Id extends string = string, E extends Entry = Entry> extends Omit<
  PageProps<Id>,
  'icon' | 'title'
> {
  /** Its title, if that is a constant. */
  readonly title?: string;
  /** @internal The page itself, with the root as its child. */
  readonly element: Element;
  /** All that is on the page. */
  readonly root: Element<E>;
}

/** Pages that are shown together. It is immutable, so many connections may share one. */
export interface Layout<E extends Entry = Entry, PageId extends string = string> {
  /** The pages, in order. */
  readonly pages: readonly Page<PageId, E>[];
  /** @internal */
  readonly id?: string;
  /** @internal Checked constants, and Observables. */
  readonly props: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly header?: Element;
  /** @internal */
  readonly footer?: Element;
  /** @internal Every id that the program chose. */
  readonly ids: ReadonlyMap<string, Element>;
}
