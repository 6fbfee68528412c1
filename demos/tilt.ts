// A spirit level. Browsers offer sensors only over HTTPS, hence `tls`.
import { map, share, startWith } from 'rxjs';
import {
  column,
  type Connection,
  image,
  label,
  layout,
  type Orientation,
  page,
  pick,
  readout,
  row,
  serve,
} from '../lib';
import { flags, run } from './support/command-line';

/** The bubble rises to the high side, and reaches the rim at 30 degrees. */
function bubble({ beta, gamma }: Orientation): string {
  const tilt = Math.hypot(beta, gamma);
  const reach = 80 / Math.max(tilt, 30);
  const [x, y] = [-gamma * reach, -beta * reach].map(Math.round);
  return `<circle cx="${x}" cy="${y}" r="16" stroke="none" fill="${tilt < 1 ? '#22b562' : '#4c7dff'}"/>`;
}

const dial = (inside: string): string =>
  `<svg viewBox="-100 -100 200 200" fill="none" stroke="#8a94a6">
    <circle r="98" fill="#8a94a622"/><circle r="58"/><circle r="19"/><path d="M-98 0H98M0-98V98"/>
    ${inside}
  </svg>`;

function app(connection: Connection): void {
  const tilt$ = connection.sensor('orientation', { intervalMs: 40 }).pipe(share());
  const hint$ = connection.clientError$.pipe(
    map(({ message }) => message),
    startWith('Lay the phone flat, then tilt it.'),
  );
  const level = column(
    image({
      id: 'level',
      note: 'A bubble in a dial',
      weight: 6,
      // With no reading there is no bubble: one in the middle would say that the phone is level.
      source: tilt$.pipe(map(bubble), startWith(''), map(dial)),
    }),
    row(
      readout({ id: 'pitch', note: 'Pitch', unit: '°', digits: 1, value: pick(tilt$, 'beta') }),
      readout({ id: 'roll', note: 'Roll', unit: '°', digits: 1, value: pick(tilt$, 'gamma') }),
    ),
    label({ note: hint$, size: 'small', weight: 0.4 }),
  );
  connection.show(layout({ title: 'Spirit level' }, page('level', level)));
  connection.keepAwake();
}

run(serve({ ...flags(), tls: true }, app));
