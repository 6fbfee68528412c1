// Cuts a program's bytes into lines that may be JSON, and other text.

/** In characters. */
export const MAX_LINE = 4_000_000;

export type Piece =
  /** A whole line that starts with `{`, without its line break. */
  | { readonly kind: 'object'; readonly line: number; readonly text: string }
  /** Any other text, as soon as it comes, so that a progress bar moves. */
  | { readonly kind: 'text'; readonly line: number; readonly text: string }
  /** A line that has passed the limit. The rest of it is skipped. */
  | { readonly kind: 'long'; readonly line: number };

/** UTF-16 shows by its mark, or by the zero in its first character. */
function decoderFor([first, second]: Uint8Array): InstanceType<typeof TextDecoder> {
  if (first === 0xfe || (first === 0 && second !== 0)) return new TextDecoder('utf-16be');
  const isWide = (first === 0xff && second === 0xfe) || (first === 0x7b && second === 0);
  return new TextDecoder(isWide ? 'utf-16le' : 'utf-8');
}

export class Splitter {
  private decoder: ReturnType<typeof decoderFor> | undefined;
  private head: Uint8Array = new Uint8Array();
  private line = 1;
  /** What the present line has turned out to be. */
  private kind: Piece['kind'] | undefined;
  private held = '';

  /** The bytes may be cut anywhere. */
  write(bytes: Uint8Array): Piece[] {
    if (!this.decoder) {
      bytes = this.head = Buffer.concat([this.head, bytes]);
      if (bytes.length < 2) return [];
      this.decoder = decoderFor(bytes);
    }
    return this.split(this.decoder.decode(bytes, { stream: true }));
  }

  /** The last line needs no line break. */
  end(): Piece[] {
    const pieces = this.split(this.decoder?.decode() ?? Buffer.from(this.head).toString());
    return this.kind ? [...pieces, ...this.split('\n')] : pieces;
  }

  private split(text: string): Piece[] {
    const pieces: Piece[] = [];
    for (let start = 0; start < text.length;) {
      const lineBreak = text.indexOf('\n', start);
      const end = lineBreak < 0 ? text.length : lineBreak + 1;
      this.take(text.slice(start, end), lineBreak >= 0, pieces);
      start = end;
    }
    return pieces;
  }

  private take(part: string, isLast: boolean, pieces: Piece[]): void {
    const { line } = this;
    if (this.kind !== 'long') this.held += part;
    if (!this.kind) {
      // A byte-order mark counts as white space, so files that were joined are read too.
      const first = part.trimStart()[0];
      if (first || isLast) this.kind = first === '{' ? 'object' : 'text';
    }
    if (this.held.length > MAX_LINE && this.kind !== 'text') {
      this.kind = 'long';
      pieces.push({ kind: 'long', line });
    } else if (this.kind === 'text') {
      pieces.push({ kind: 'text', line, text: this.held });
    } else if (this.kind === 'object' && isLast) {
      pieces.push({ kind: 'object', line, text: this.held.trim() });
    } else if (!isLast) {
      return;
    }
    this.held = '';
    if (isLast) [this.line, this.kind] = [line + 1, undefined];
  }
}
