// All that can be learned about a JPEG without decoding it.
import { checkSize } from './size';

export const MARKER = {
  huffmanTables: 0xc4,
  end: 0xd9,
  scan: 0xda,
  quantisationTables: 0xdb,
  restartInterval: 0xdd,
  jfif: 0xe0,
  exif: 0xe1,
  adobe: 0xee,
} as const;

export const END = Uint8Array.of(0xff, MARKER.end);

export interface Segment {
  readonly marker: number;
  /** What follows the length. */
  readonly body: Buffer;
  /** From the marker on, and for a scan up to the end of its coded pixels. */
  readonly whole: Buffer;
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  /** One character for each channel. */
  readonly channelIds: string;
}

export interface Jpeg extends Frame {
  readonly segments: readonly Segment[];
}

/** Baseline, extended and progressive. Browsers show none of the other codings either. */
const SUPPORTED_FRAMES = [0xc0, 0xc1, 0xc2];
/** Each scan takes a pass over every pixel, however short it is. Encoders write about ten. */
const MAX_SCANS = 100;

export const isFrame = ({ marker }: Segment): boolean =>
  marker >> 4 === 0xc && ![MARKER.huffmanTables, 0xc8, 0xcc].includes(marker);

const cutShort = (): Error => new Error('the JPEG is cut short');

/** Passes over coded pixels, with their escapes and restart markers, and over padding. */
function findMarker(file: Buffer, from: number): number {
  for (let at = file.indexOf(0xff, from); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const next = file[at + 1] ?? 0;
    const isRestart = next >= 0xd0 && next <= 0xd7;
    if (next !== 0 && next !== 0xff && !isRestart) return at;
  }
  throw cutShort();
}

function readFrame({ marker, body }: Segment): Frame {
  const channels = body[5] ?? 0;
  if (![1, 3, 4].includes(channels) || body.length !== 6 + channels * 3) {
    throw new Error('the JPEG has an invalid header');
  }
  const height = body.readUInt16BE(1);
  const width = body.readUInt16BE(3);
  checkSize(width, height);
  if (!SUPPORTED_FRAMES.includes(marker) || body[0] !== 8) {
    throw new Error('only 8-bit baseline and progressive JPEGs are supported; save it as one');
  }
  const ids = Array.from({ length: channels }, (_, index) => body.readUInt8(6 + index * 3));
  return { width, height, channelIds: String.fromCharCode(...ids) };
}

function findEnd(file: Buffer, from: number): number {
  const at = file.indexOf(END, from);
  if (at < 0) throw cutShort();
  return at;
}

/** Skimming takes all from the first scan to the end for one segment: 1 ms for 9 MB, not 17. */
export function walkJpeg(file: Buffer, isSkimming = false): Jpeg {
  const segments: Segment[] = [];
  let frame: Frame | undefined;
  let scans = 0;

  for (let at = findMarker(file, 2); file[at + 1] !== MARKER.end;) {
    if (at + 4 > file.length) throw cutShort();
    const marker = file.readUInt8(at + 1);
    const bodyEnd = at + 2 + file.readUInt16BE(at + 2);
    if (bodyEnd < at + 4) throw new Error(`the JPEG is damaged at byte ${at}`);
    const next = (isSkimming && marker === MARKER.scan ? findEnd : findMarker)(file, bodyEnd);
    const whole = file.subarray(at, marker === MARKER.scan ? next : bodyEnd);
    const segment = { marker, body: file.subarray(at + 4, bodyEnd), whole };

    if (isFrame(segment)) {
      if (frame) throw new Error('the JPEG has two headers');
      frame = readFrame(segment);
    } else if (marker === MARKER.scan) {
      if (!frame) throw new Error('the JPEG has no header');
      if (++scans > MAX_SCANS) throw new Error(`the JPEG has more than ${MAX_SCANS} scans`);
    }
    segments.push(segment);
    at = next;
  }
  if (!frame || scans === 0) throw new Error('the JPEG has no pixels');
  return { ...frame, segments };
}
