import { createHash } from 'node:crypto';
import { wrapError, type TauError } from '../protocol/errors';
import type { Image } from '../protocol/server-packets';
import { rasterForTau } from './for-tau';
import { MAX_RAW_PIXELS, pixelsIn } from './size';
import { contentOf, nameOf } from './source';
import type { Forms, Picture } from './types';

/** Room for the packet around a picture. */
const PACKET_BYTES = 256;

const loaded = new WeakSet<object>();
const byHash = new Map<string, WeakRef<Picture>>();
const collected = new FinalizationRegistry<string>((hash) => {
  // The same content may have been loaded again since.
  if (!byHash.get(hash)?.deref()) byHash.delete(hash);
});

const cannotShow = (name: string, cause: unknown): TauError =>
  wrapError('bad-picture', `Cannot show ${name}`, cause);

function remember(hash: string, name: string, forms: Forms): Picture {
  const { raster, isVector = false } = forms;
  const tauBytes = raster ? Math.min(pixelsIn(raster), MAX_RAW_PIXELS) * 4 : 0;
  let image: Image | undefined;
  const forBrowser = (): Image => (image ??= Object.freeze(forms.forBrowser()));
  const picture: Picture = {
    hash,
    isVector,
    bytes: Math.max(forms.browserBytes, tauBytes) + PACKET_BYTES,
    forBrowser,
    forTau: raster
      ? rasterForTau(raster, hash, (cause) => cannotShow(name, cause))
      : () => (isVector ? forBrowser() : undefined),
  };
  loaded.add(picture);
  byHash.set(hash, new WeakRef(picture));
  collected.register(picture, hash);
  return picture;
}

/** Whether `loadPicture` made this. */
export const isPicture = (input: unknown): input is Picture =>
  typeof input === 'object' && input !== null && loaded.has(input);

/**
 * Reads a `PictureSource` and checks it as far as is possible without decoding it. Equal content
 * gives the same picture for as long as anything holds that picture. Throws `bad-picture`.
 */
export function loadPicture(source: unknown): Picture {
  if (isPicture(source)) return source;
  const name = nameOf(source);
  try {
    const content = contentOf(source);
    const hash = createHash('sha256')
      .update(`${content.kind}\n`)
      .update(content.data)
      .digest('hex');
    return byHash.get(hash)?.deref() ?? remember(hash, name, content.open());
  } catch (error) {
    throw cannotShow(name, error);
  }
}

/** What has been loaded since a stream last emitted a picture, within this turn. */
const lately = new Map<unknown, Picture>();

/** To be called at each emission, since bytes or a file may have changed and be emitted again. */
export const forgetEmitted = (): void => (lately.size > 0 ? lately.clear() : undefined);

/** Like `loadPicture`, but what one emission gives to many phones is read and hashed once. */
export function loadEmitted(source: unknown): Picture {
  const picture = lately.get(source) ?? loadPicture(source);
  if (lately.size === 0) queueMicrotask(forgetEmitted);
  lately.set(source, picture);
  return picture;
}
