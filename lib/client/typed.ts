// What the text in a field amounts to.
import { say } from '../protocol/language';
import type { LayoutNode, NodeOf } from '../protocol/nodes';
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

/** Half the world would read this as a thousand times more than the other half. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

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
    return isDate(text) ? { value: text } : { fault: say('enterDate'), isUnfinished: true };
  // Keyboards also offer full-width digits and a true minus sign.
  const plain = text.normalize('NFKC').replace('−', '-').trim();
  if (plain === '' && node.optional) return { value: '' };
  if (!NUMBER.test(plain))
    return { fault: say('enterNumber'), isUnfinished: START_OF_NUMBER.test(plain) };
  if (AMBIGUOUS.test(plain))
    return {
      fault: say('writeEither', { one: plain.replace(',', ''), other: plain.replace(',', '.') }),
    };
  const value = Number(plain.replace(',', '.')) + 0; // the sum turns -0 into 0
  const fault = numberFault(node, value);
  return fault === undefined ? { value } : { fault };
}
