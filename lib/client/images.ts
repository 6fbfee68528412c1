// The pictures that a client holds.
import type { Image } from '../protocol/server-packets';

/** A server may send a picture long before it shows it, so unused ones stay, up to this size. */
const SPARE_BYTES = 64 * 2 ** 20;

function sizeOf(image: Image): number {
  if (image.format === 'svg') return image.text.length;
  return image.format === 'argb' ? image.data.length : image.base64.length;
}

export interface Images {
  readonly byId: ReadonlyMap<string, Image>;
  put(id: string, image: Image): void;
  /** The layout refers to these, so they stay even if no element shows them. */
  pinned: Set<string>;
  /** The server has no more use for a picture. */
  release(id: string): void;
  clear(): void;
}

/** `shown` gives the ids of those that elements are showing. */
export function createImages(shown: () => Set<string | undefined>): Images {
  const byId = new Map<string, Image>();
  const images: Images = {
    byId,
    pinned: new Set(),
    put(id, image) {
      byId.delete(id);
      const inUse = shown();
      const spare = [...byId].filter(([other]) => !inUse.has(other) && !images.pinned.has(other));
      let bytes = 0;
      for (const [other, each] of spare.reverse()) {
        if ((bytes += sizeOf(each)) > SPARE_BYTES) byId.delete(other);
      }
      byId.set(id, image);
    },
    release(id) {
      images.pinned.delete(id);
      if (!shown().has(id)) byId.delete(id);
    },
    clear: () => byId.clear(),
  };
  return images;
}
