// A log's line holds its colours as a terminal's codes, each of which sets the whole style anew.

// eslint-disable-next-line no-control-regex
const STYLE = /(\x1b\[[\d;]*m)/;

/** Text and codes by turns, with text first and last. */
export const splitStyles = (line: string): string[] => line.split(STYLE);

/** A log's line without its colours. */
export const plainText = (line: string): string =>
  line.includes('\x1b')
    ? splitStyles(line)
        .filter((_, at) => at % 2 === 0)
        .join('')
    : line;
