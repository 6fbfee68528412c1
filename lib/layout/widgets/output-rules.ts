// The rules that outputs share. NaN and the infinities are how a sensor says "no reading": they
// are no error, and they take the last reading off the screen.
import { NO_READING } from '../../protocol/figures';
import * as is from '../rules';

export const isNoReading = (input: unknown): boolean =>
  typeof input === 'number' && !Number.isFinite(input);

const orNoReading = (base: is.Rule, expects: string, none: string | null): is.Rule => ({
  ...base,
  expects,
  read: (input) => (isNoReading(input) ? none : base.read(input)),
});

export const reading = orNoReading(is.number, 'a number', null);
export const figure = orNoReading(is.scalar, 'a string or a number', null);
export const note = orNoReading(is.text, is.text.expects, NO_READING);
export const digits = is.wholeNumber(0, 20);
