// Buttons that are held, and pads that spring back. Either may be driving a motor, so the server
// lets go by itself unless the client keeps saying that the finger is still there.
import {
  BehaviorSubject,
  distinctUntilChanged,
  exhaustMap,
  filter,
  map,
  merge,
  type Observable,
  of,
  skip,
  skipWhile,
  startWith,
  Subject,
  switchMap,
  take,
} from 'rxjs';
import { flag } from '../layout/rules';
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
  /** Whether it is a button whose presses go to `pressed$`. */
  isHandled?: boolean;
  /** For a sprung pad that has been moved: whether the user left it off its centre. */
  isOff?: boolean;
}

export class Holds {
  /** Each press and release of a button that has an `onHold`. */
  readonly pressed$ = new Subject<{ button: Instance; isHeld: boolean }>();
  /** Each sprung pad that has been let go off its centre. */
  readonly dropped$ = new Subject<Instance>();
  private readonly holds = new Map<Instance, Hold>();

  /** Whether a button is held. Only one that has been asked about can be. */
  watch(button: Instance): Observable<boolean> {
    // Clients report presses only for the buttons whose presses are wanted.
    button.slot('holdable', flag).push(true);
    return this.holdOf(button).held.asObservable();
  }

  /** Has the presses of a button go to `pressed$`. */
  handle(button: Instance): void {
    const hold = this.holdOf(button);
    if (hold.isHandled) return;
    hold.isHandled = true;
    this.watch(button)
      .pipe(
        distinctUntilChanged(),
        skipWhile((isHeld) => !isHeld),
      )
      .subscribe((isHeld) => this.pressed$.next({ button, isHeld }));
  }

  /** A sprung pad is held for as long as it is off its centre. */
  push(pad: Instance, isOff: boolean): void {
    const hold = this.holdOf(pad);
    if (hold.isOff === undefined)
      hold.held.pipe(skip(1)).subscribe((isHeld) => {
        if (isHeld || !hold.isOff) return;
        hold.isOff = false;
        this.dropped$.next(pad);
      });
    hold.isOff = isOff;
    this.receive(pad, isOff ? 'down' : 'up');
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

  private holdOf(control: Instance): Hold {
    let hold = this.holds.get(control);
    if (!hold) {
      const { phases, held } = (hold = { phases: new Subject(), held: new BehaviorSubject(false) });
      toHeld(phases).subscribe((isHeld) => announce(held, isHeld));
      this.holds.set(control, hold);
      if (control.isEnded) this.end(control);
    }
    return hold;
  }
}
