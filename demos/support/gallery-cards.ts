// The gallery's cards that keep their state to themselves.
import { join } from 'node:path';
import { CalendarClock, SlidersVertical, Star, VolumeX } from 'lucide-static';
import { BehaviorSubject, map } from 'rxjs';
import * as tau from '../../lib';

export const schedule = (): tau.Element =>
  tau.card(
    { title: 'Watering', icon: CalendarClock },
    tau.row(
      tau.dateInput({ id: 'day', note: 'Day', value: '2030-05-01' }),
      tau.timeInput({ id: 'start', note: 'Start', value: '06:30' }),
    ),
    tau.select({
      id: 'spray',
      note: 'Spray',
      options: ['Mist', 'Rain', 'Jet'],
      value: 'Rain',
      look: 'buttons',
    }),
    tau.select({
      id: 'zones',
      note: 'Zones',
      options: ['Lawn', 'Beds', 'Pots'],
      value: ['Beds'],
      multiple: true,
    }),
  );

function fader(note: string, start: number): tau.Element {
  const value = new BehaviorSubject(start);
  const figure = value.pipe(map((db) => (db === 0 ? 'Flat' : `${db} dB`)));
  return tau.slider({ note, value, figure, min: -12, max: 12, direction: 'vertical' });
}

export function sound(): tau.Element {
  const rating$ = new BehaviorSubject(3);
  return tau.stack(
    tau.card(
      { title: 'Sound', icon: SlidersVertical },
      tau.row(fader('Bass', 6), fader('Middle', 0), fader('Treble', -3)),
      tau.toggle({ id: 'mute', note: 'Mute', look: 'button', icon: VolumeX, tone: 'danger' }),
    ),
    tau.card(
      { title: 'Your own widget', icon: Star },
      tau.custom({
        id: 'stars',
        module: join(__dirname, 'stars.mjs'),
        css: join(__dirname, 'stars.css'),
        state: { rating: rating$ },
        accepts: { rating: (value) => [1, 2, 3, 4, 5].some((count) => count === value) },
        fallback: tau.slider({ note: 'Rating', value: rating$, min: 1, max: 5 }),
      }),
    ),
  );
}
