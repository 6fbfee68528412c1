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
  let heldBytes = 0;

  function drop(id: string): void {
    const image = byId.get(id);
    if (image) heldBytes -= sizeOf(image);
    byId.delete(id);
  }

  function dropOldSpares(): void {
    const inUse = shown();
    let bytes = 0;
    for (const [id, image] of [...byId].reverse()) {
      const isSpare = !inUse.has(id) && !images.pinned.has(id);
      if (isSpare && (bytes += sizeOf(image)) > SPARE_BYTES) drop(id);
    }
  }

  const images: Images = {
    byId,
    pinned: new Set(),
    put(id, image) {
      drop(id);
      // Looking for spare ones each time would make a thousand icons cost a million steps.
      if (heldBytes > SPARE_BYTES) dropOldSpares();
      byId.set(id, image);
      heldBytes += sizeOf(image);
    },
    release(id) {
      images.pinned.delete(id);
      if (!shown().has(id)) drop(id);
    },
    clear: () => byId.forEach((_, id) => drop(id)),
  };
  return images;
}
