import { Subject } from 'rxjs';

/** Ends every gesture: the page is hidden, has lost focus, has switched or is offline. */
export const interrupt$ = new Subject<void>();
