import { distinctUntilChanged, type MonoTypeOperatorFunction } from 'rxjs';
import { isUnchanged, snapshot } from '../scene/snapshot';

/** Leaves out an equal copy of the last value, but not the same object with other contents. */
export const changesOnly = <T>(): MonoTypeOperatorFunction<T> =>
  distinctUntilChanged(isUnchanged, (value: T) => snapshot(value));
