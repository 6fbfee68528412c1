// What the text in a field amounts to.
import { localNumber, say, spoken } from '../protocol/language';
import type { LayoutNode, NodeOf } from '../protocol/nodes';
import { AMBIGUOUS, toAscii, ungroup } from '../protocol/numbers';
import { traitsOf } from '../protocol/traits';
import { isDate, isTime, numberFault } from '../protocol/values';

export type FieldNode = NodeOf<'textInput' | 'numberInput' | 'timeInput' | 'dateInput'>;
export const isField = (node: LayoutNode): node is FieldNode => traitsOf(node).isField === true;

export type Typed =
  | { readonly value: string | number; readonly fault?: undefined }
  | {
      /** In words for the person who typed it. */
      readonly fault: string;
      /** More typing may yet make it a number. */
      readonly isUnfinished?: boolean;
    };

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const START_OF_NUMBER = /^[-+]?([.,]|(\d+[.,]?\d*|[.,]\d+)e[-+]?)?$/i;

/** A year that is being typed reads as 0002, 0020 and 0202 on its way. */
const isWholeDate = (text: string): boolean => isDate(text) && !text.startsWith('0');

function readNumber(node: NodeOf<'numberInput'>, text: string): Typed {
  const decimal = spoken.now.numerals[10] === ',' ? ',' : '.';
  const typed = toAscii(text);
  if (typed === '' && node.optional) return { value: '' };
  // Some keyboards offer only the other decimal sign, so this may not be a thousand.
  if (AMBIGUOUS.test(typed) && !typed.includes(decimal)) {
    const written = (sign: string): string => localNumber(typed.replace(/[.,]/, sign));
    return { fault: say('writeEither', { one: written(''), other: written('.') }) };
  }
  const plain = ungroup(typed, decimal);
  if (!NUMBER.test(plain))
    return { fault: say('enterNumber'), isUnfinished: START_OF_NUMBER.test(plain) };
  const value = Number(plain.replace(',', '.')) + 0; // the sum turns -0 into 0
  const fault = numberFault(node, value);
  return fault === undefined ? { value } : { fault };
}

export function readTyped(node: FieldNode, text: string): Typed {
  if (node.kind === 'textInput') {
    const { maxLength = Infinity } = node;
    return text.length > maxLength
      ? { fault: say('textTooLong', { limit: maxLength }) }
      : { value: text };
  }
  if (node.kind === 'timeInput')
    return isTime(text) ? { value: text } : { fault: say('enterTime'), isUnfinished: true };
  if (node.kind === 'dateInput')
    return isWholeDate(text) ? { value: text } : { fault: say('enterDate'), isUnfinished: true };
  return readNumber(node, text);
}
