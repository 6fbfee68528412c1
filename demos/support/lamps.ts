// Forty simulated lamps. Put your own bridge in place of `edit`.
import { BehaviorSubject } from 'rxjs';

const PLAN = {
  living: ['ceiling', 'floor', 'reading', 'shelf', 'wall', 'window', 'table'],
  kitchen: ['ceiling', 'counter', 'table', 'shelf', 'window'],
  bedroom: ['ceiling', 'reading', 'wardrobe', 'mirror', 'night'],
  nursery: ['ceiling', 'desk', 'shelf', 'night', 'reading'],
  study: ['ceiling', 'desk', 'floor', 'shelf', 'window'],
  bathroom: ['ceiling', 'mirror', 'wall', 'night'],
  hall: ['ceiling', 'wall', 'wardrobe', 'mirror', 'stairs'],
  garden: ['wall', 'stairs', 'table', 'path'],
} as const;

export type Room = keyof typeof PLAN;
export type Kind = (typeof PLAN)[Room][number];

export interface Lamp {
  readonly id: string;
  readonly room: Room;
  readonly kind: Kind;
  /** Until a user gives it one, it is named after its kind. */
  readonly name?: string;
  readonly isOn: boolean;
  /** In percent. */
  readonly brightness: number;
  readonly white: 'warm' | 'neutral' | 'cool';
}

export const rooms$ = new BehaviorSubject(Object.keys(PLAN) as Room[]);

export const lamps$ = new BehaviorSubject<Lamp[]>(
  rooms$.value.flatMap((room) =>
    PLAN[room].map((kind, at) => ({
      id: `${room}-${kind}`,
      room,
      kind,
      isOn: (room.length + at) % 3 === 0,
      brightness: 100 - 10 * at,
      white: 'warm',
    })),
  ),
);

export const edit = (which: (lamp: Lamp) => boolean, change: Partial<Lamp>): void =>
  lamps$.next(lamps$.value.map((lamp) => (which(lamp) ? { ...lamp, ...change } : lamp)));

export const forget = (id: string): void =>
  lamps$.next(lamps$.value.filter((lamp) => lamp.id !== id));

/** Puts one item before another, or last. */
export function move<T, K>(
  items$: BehaviorSubject<T[]>,
  keyOf: (item: T) => K,
  key: K,
  beforeKey?: K,
): void {
  const rest = items$.value.filter((item) => keyOf(item) !== key);
  const moved = items$.value.filter((item) => keyOf(item) === key);
  const at = rest.findIndex((item) => keyOf(item) === beforeKey);
  items$.next(rest.toSpliced(at < 0 ? rest.length : at, 0, ...moved));
}
