// The inputs for a time of day and for a date. Neither has a time zone.
import { isDate, isTime } from '../../protocol/values';
import * as is from '../rules';
import type { Input } from '../types';
import { element, widget, type Widget } from '../widget';
import { type FieldProps, fieldRules, fieldStandIn, withFlags } from './field';

/** The props of {@link timeInput} and {@link dateInput}. */
export type TimeInputProps<Id extends string = string> = Omit<
  FieldProps<Id, string>,
  'placeholder'
>;

const { placeholder, ...rules } = fieldRules;

const define = (
  kind: 'timeInput' | 'dateInput',
  format: string,
  fits: (input: unknown) => boolean,
  tidy = (text: string): string => text,
): Widget =>
  widget(kind, {
    rules: {
      ...rules,
      value: is.orElse(
        {
          expects: `${format}, or "" for none`,
          read: (input) =>
            typeof input === 'string' && fits(tidy(input)) ? tidy(input) : undefined,
        },
        '',
      ),
    },
    accept: (_, value) => (fits(value) ? value : undefined),
    // Each key would be refused on the way to a whole value, so a button sends it.
    standIn(node, parts) {
      const note = node.note ? `${node.note} (${format})` : format;
      const field = { ...node, note, maxLength: format.length, commits: node.notify };
      return fieldStandIn({ ...field, kind: 'textInput' }, parts);
    },
  });

/** Databases and other programs also write `7:30` and `22:00:00`. The field has no place for seconds. */
const toMinutes = (text: string): string =>
  text.replace(/^\d:/, '0$&').replace(/^(.{5}):[0-5]\d(\.\d+)?$/, '$1');

const time = define('timeInput', 'HH:MM', isTime, toMinutes);
const date = define('dateInput', 'YYYY-MM-DD', isDate);

/** A time of day. Its value is a string like `18:30`, or empty while there is none. */
export function timeInput<const Id extends string = never>(
  props: TimeInputProps<Id> = {},
): Input<Id, string> {
  return element(time, withFlags(props));
}

/** A date. Its value is a string like `2026-12-31`, or empty while there is none. */
export function dateInput<const Id extends string = never>(
  props: TimeInputProps<Id> = {},
): Input<Id, string> {
  return element(date, withFlags(props));
}
