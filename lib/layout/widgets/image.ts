import type { PictureSource } from '../../picture';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link image}. */
export interface ImageProps<Id extends string = string> extends CommonProps<Id> {
  /** The picture. Bind a stream of them for a camera; a slow client skips to the latest. */
  readonly source?: Bindable<PictureSource | undefined>;
  /** What the picture shows, for screen readers, and for a TAU client that cannot show it. */
  readonly note?: Bindable<Note>;
  /** The height of its place in pixels, which it has even before there is a picture. */
  readonly height?: Bindable<number>;
  /** A tap makes it fill the screen. */
  readonly zoom?: boolean;
}

/** In a node, in place of a picture's id: this client cannot show the picture. */
export const CANNOT_SHOW = '';

const definition = widget('image', {
  rules: { image: is.picture, note: is.text, height: is.positive, zoom: is.fixed(is.flag) },
  standIn({ note, height, zoom, ...node }, { version }) {
    if (version < 2) return { kind: 'space', id: node.id };
    return node.image === CANNOT_SHOW ? { kind: 'label', id: node.id, note: note ?? '' } : node;
  },
});

/** Shows a picture, as large as fits. */
export function image<const Id extends string = never>(
  props: ImageProps<Id> = {},
): Leaf<Id, 'note'> {
  const { source, ...rest } = props;
  const renamed = { ...rest, image: source };
  return element(definition, renamed);
}
