// What a client says of a file, made safe for a program to use.

const MAX_NAME_BYTES = 255;
const MAX_EXTENSION = 16;

/** What some system forbids, and what would command a terminal or reorder the name. */
const FORBIDDEN = /[<>:"|?*\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, in any folder and with any extension. */
const DEVICE = /^(?=(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d\xb9\xb2\xb3]) *(\.|$))/i;

/** Keeps the extension, and whole characters. */
function shorten(name: string, maxBytes: number): string {
  if (Buffer.byteLength(name) <= maxBytes) return name;
  const extension = /\.\w+$/.exec(name.slice(-MAX_EXTENSION))?.[0] ?? '';
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(maxBytes - extension.length));
  return name.slice(0, read) + extension;
}

/** One plain name: with no folder, not hidden, not an option of a command, and legal everywhere. */
export function safeName(given: string): string {
  const last = given.slice(Math.max(given.lastIndexOf('/'), given.lastIndexOf('\\')) + 1);
  // One byte is left for the mark before the name of a device.
  const name = shorten(last.replace(FORBIDDEN, '_').trim(), MAX_NAME_BYTES - 1)
    .replace(/[.\s]+$/, '')
    .replace(/^[.-]/, '_');
  return name.replace(DEVICE, '_') || 'file';
}

export const safeType = (given: string): string =>
  /^[\w.+-]{1,127}\/[\w.+-]{1,127}$/.test(given) ? given.toLowerCase() : 'application/octet-stream';
