import type { Observable } from 'rxjs';
import type { ALIGNS, SIZES } from '../protocol/values';
import type { Widget } from './widget';

/** A constant, or an Observable whose latest value is shown. */
export type Bindable<T> = T | Observable<T>;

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
  readonly value?: Bindable<V>;
  /** Default true. */
  readonly enabled?: Bindable<boolean>;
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
  /** @internal Checked constants, and Observables. */
  readonly props: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly children: readonly Element[];
  /** @internal How many elements this is, with all below it. */
  readonly count: number;
  /** @internal */
  readonly depth: number;
}

/** The entries of some elements, or of some pages. */
export type EntriesOf<C> = C extends { readonly entries?: infer E extends Entry } ? E : never;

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
