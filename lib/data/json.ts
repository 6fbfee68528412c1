/** Strings are matched too, so that the words in them are left alone. */
const NO_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|[-+]?\b(?:nan|inf|infinity)\b/gi;

/** Python writes `NaN` and `Infinity`, and C `nan` and `inf`. Each becomes null, which is no reading. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(NO_NUMBER, (found) => (found[0] === '"' ? found : 'null')));
  }
}
