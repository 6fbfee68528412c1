// A large picture as the messages that carry it. All the phones that are sent it share them.
import type { Image, ServerPacketOf } from '../protocol/server-packets';
import { LEVEL, PART, toPart } from './frames';

/** One message of a picture. Its text is made, and compressed, when a link first needs that. */
export class PicturePart {
  deflated: Buffer | undefined;
  private made: string | undefined;
  private deflating: Promise<void> | undefined;

  constructor(
    private readonly list: Buffer,
    private readonly start: number,
  ) {}

  get text(): string {
    const { list, start } = this;
    const end = start + PART;
    return (this.made ??= toPart(list.toString('latin1', start, end), end >= list.length));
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

/** By the id that it is sent under. They are kept only while some link holds them. */
const lists = new WeakMap<Image, Map<string, WeakRef<Buffer>>>();
const parts = new WeakMap<Uint8Array, PicturePart[]>();

/** Base64 needs no escapes, so `JSON.stringify` would only add a copy. */
function listOf(id: string, format: string, base64: string): Buffer {
  const head = `[{"type":"PutImage","id":"${id}","image":{"format":"${format}","base64":"`;
  const pieces = [head, base64, '"}}]'];
  const list = Buffer.allocUnsafeSlow(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => at + list.write(piece, at, 'latin1'), 0);
  return list;
}

/** The JSON of a list with just this packet, unless the picture is small. */
export function encodePicture(packet: ServerPacketOf<'PutImage'>): Buffer | undefined {
  const { id, image } = packet;
  // In a packet of the program's own making, the picture may change and the id need not be ASCII.
  const isOurs = Object.isFrozen(image) && /^picture-\d+$/.test(id);
  if (!isOurs || !('base64' in image) || image.base64.length <= PART) return undefined;
  const byId = lists.get(image) ?? new Map<string, WeakRef<Buffer>>();
  const list = byId.get(id)?.deref() ?? listOf(id, image.format, image.base64);
  lists.set(image, byId.set(id, new WeakRef(list)));
  return list;
}

/** Takes what `encodePicture` gave. */
export function partsOf(list: Uint8Array): readonly PicturePart[] {
  const count = Math.ceil(list.length / PART);
  const all =
    parts.get(list) ??
    Array.from({ length: count }, (_, at) => new PicturePart(list as Buffer, at * PART));
  parts.set(list, all);
  return all;
}
