// Buttons that are held, and pads that spring back. Either may be driving a motor, so the server
// lets go by itself unless the client keeps saying that the finger is still there.
import {
  BehaviorSubject,
  exhaustMap,
  filter,
  map,
  merge,
  type Observable,
  of,
  startWith,
  Subject,
  switchMap,
  take,
} from 'rxjs';
import { announce } from '../layout/subjects';
import { HOLD_EXPIRY_MS } from '../protocol/timing';
import { deadline } from '../time/deadline';
import type { Instance } from './instance';

export type Phase = 'down' | 'still' | 'up';

/** True at each `down`, and false at `up` or after a silence. A late `still` starts nothing. */
export function toHeld(phases$: Observable<Phase>): Observable<boolean> {
  const release$ = phases$.pipe(
    startWith('down'),
    switchMap((phase) => (phase === 'up' ? of(phase) : deadline(HOLD_EXPIRY_MS))),
    take(1),
    map(() => false),
  );
  return phases$.pipe(
    filter((phase) => phase === 'down'),
    // The release is listened for first, since whoever hears of the press may cause it at once.
    exhaustMap(() => merge(release$, of(true))),
  );
}

interface Hold {
  readonly phases: Subject<Phase>;
  readonly held: BehaviorSubject<boolean>;
}

export class Holds {
  private readonly holds = new Map<Instance, Hold>();

  /** Whether a control is held. Only a control that has been asked about can be. */
  watch(control: Instance): Observable<boolean> {
    let hold = this.holds.get(control);
    if (!hold) {
      const { phases, held } = (hold = { phases: new Subject(), held: new BehaviorSubject(false) });
      toHeld(phases).subscribe((isHeld) => announce(held, isHeld));
      this.holds.set(control, hold);
      if (control.isEnded) this.end(control);
    }
    return hold.held.asObservable();
  }

  isHeld(control: Instance): boolean {
    return this.holds.get(control)?.held.value ?? false;
  }

  receive(control: Instance, phase: Phase): void {
    this.holds.get(control)?.phases.next(control.isUsable ? phase : 'up');
  }

  release(which: (control: Instance) => boolean): void {
    for (const [control, { phases }] of this.holds) if (which(control)) phases.next('up');
  }

  end(control: Instance): void {
    const hold = this.holds.get(control);
    this.holds.delete(control);
    hold?.phases.next('up');
    hold?.phases.complete();
    hold?.held.complete();
  }
}
