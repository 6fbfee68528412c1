// A poll or a property belongs to no server, so every open server hears of its failures.
import { type Observable, Subject } from 'rxjs';
import { printable, type TauError } from '../protocol/errors';

const failures = new Subject<TauError>();

export const failure$: Observable<TauError> = failures;

export function reportFailure(error: TauError): void {
  if (failures.observed) failures.next(error);
  else console.error('%s', printable(`rx-tau: ${error.message} [${error.code}]`));
}
