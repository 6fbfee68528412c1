import type { PictureSource } from '../../picture';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { element, widget } from '../widget';

/** The props of {@link image}. */
export interface ImageProps<Id extends string = string> extends CommonProps<Id> {
  /** The picture. Bind a stream of them for a camera; a slow client skips to the latest. */
  readonly source?: Bindable<PictureSource | undefined>;
  /** What the picture shows, for screen readers. */
  readonly note?: Bindable<Note>;
}

const definition = widget('image', {
  rules: { image: is.picture, note: is.text },
  standIn: ({ note, ...node }, { version }) =>
    version >= 2 ? node : { kind: 'space', id: node.id },
});

/** Shows a picture, as large as fits. */
export function image<const Id extends string = never>(
  props: ImageProps<Id> = {},
): Leaf<Id, 'note'> {
  const { source, ...rest } = props;
  const renamed = { ...rest, image: source };
  return element(definition, renamed);
}
