// A large picture as the messages that carry it. All the phones that are sent it share them.
import { fileOf } from '../protocol/file-image';
import type { Image, ServerPacketOf } from '../protocol/server-packets';
import { LEVEL, PART, toPart } from './frames';

/** One message of a picture. Its text is made, and compressed, when a link first needs that. */
export class PicturePart {
  deflated: Buffer | undefined;
  private made: string | undefined;
  private deflating: Promise<void> | undefined;

  constructor(private readonly make: () => string) {}

  get text(): string {
    return (this.made ??= this.make());
  }

  /** Sets `deflated`, on another thread. */
  deflate(): Promise<void> {
    const zlib = process.getBuiltinModule('node:zlib');
    return (this.deflating ??= new Promise((resolve) =>
      zlib.deflate(this.text, LEVEL, (error, deflated) => {
        this.deflated = error ? zlib.deflateSync(this.text, LEVEL) : deflated;
        resolve();
      }),
    ));
  }
}

/** So many bytes of a file, as base64, leave room in a part for the start of the packet. */
const FILE_BYTES = ((PART - 128) / 4) * 3;

/** By the id that it is sent under. They are kept only while some link holds them. */
const chunks = new WeakMap<Image, Map<string, WeakRef<Buffer>>>();
const parts = new WeakMap<Uint8Array, PicturePart[]>();

/** Encoding 30 MB all at once would hold up the event loop for 65 ms more. */
function split(id: string, format: string, file: Buffer): PicturePart[] {
  const head = `[{"type":"PutImage","id":"${id}","image":{"format":"${format}","base64":"`;
  function textFrom(start: number): string {
    const isLast = start + FILE_BYTES >= file.length;
    const base64 = file.toString('base64', start, start + FILE_BYTES);
    return toPart((start === 0 ? head : '') + base64 + (isLast ? '"}}]' : ''), isLast);
  }
  const length = Math.ceil(file.length / FILE_BYTES);
  return Array.from({ length }, (_, at) => new PicturePart(() => textFrom(at * FILE_BYTES)));
}

/** A view of the picture's file, which stands for this packet in a batch, unless the file is small. */
export function encodePicture({ id, image }: ServerPacketOf<'PutImage'>): Buffer | undefined {
  const file = fileOf(image);
  // In a packet of the program's own making, the id may need escapes.
  if (!file || file.length <= FILE_BYTES || !/^picture-\d{1,16}$/.test(id)) return undefined;
  const byId = chunks.get(image) ?? new Map<string, WeakRef<Buffer>>();
  const chunk = byId.get(id)?.deref() ?? file.subarray();
  if (!parts.has(chunk)) parts.set(chunk, split(id, image.format, file));
  chunks.set(image, byId.set(id, new WeakRef(chunk)));
  return chunk;
}

/** Takes what `encodePicture` gave. */
export const partsOf = (chunk: Uint8Array): readonly PicturePart[] => parts.get(chunk)!;
