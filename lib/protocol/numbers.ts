// Reads numbers as people write them.

/** Digits of any script follow each other from 0 to 9, and so may several sets of them. */
function toDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** With the digits and signs of ASCII, and without the marks that give text its direction. */
export const toAscii = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/(?!\d)\p{Nd}/gu, toDigit)
    .replace(/[−٫٬’]/g, (sign) => "-.,'"['−٫٬’'.indexOf(sign)] ?? sign)
    .trim();

/** A number whose one separator half the world takes for a decimal sign, and the other half does not. */
export const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Groups are of three digits or, as in India, of two before the last. */
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([, '])(\d{2,3}\1)*\d{3}(\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([. '])(\d{2,3}\1)*\d{3}(,\d*)?$/,
};

/** Takes the separators out from between groups of digits, if that is what they are. */
export function ungroup(text: string, decimal: '.' | ','): string {
  const separator = GROUPED[decimal].exec(text)?.[1];
  return separator ? text.replaceAll(separator, '') : text;
}
