// TAU has no line for an input's error, so a stand-in shows it under the caption.

/** Undefined if there can be neither. One that is only empty keeps its place in the layout. */
export const withError = (
  caption: string | undefined,
  error: string | undefined,
): string | undefined =>
  (caption ?? error) === undefined ? undefined : [caption, error].filter(Boolean).join('\n');
