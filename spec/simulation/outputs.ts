// A chart, bars and an alarm that follow the program's rows. Their packets build on earlier ones or
// stand apart from the layout, so a phone that misses one would stay wrong.
import { isDeepStrictEqual as same } from 'node:util';
import { map } from 'rxjs';
import * as tau from '../../lib';
import { Alarms } from '../../lib/server/alarms/alarms';

const pointsOf = (rows: string[]) => rows.map((row, value) => ({ x: parseInt(row, 36), value }));
const noteOf = (rows: string[]) => `Rows: ${rows.join()}`;

export const outputsOf = (rows$) => [
  tau.chart({ x: 'number', series: { Rows: rows$.pipe(map(pointsOf)) } }),
  tau.bars({
    items: rows$.pipe(map((rows: string[]) => rows.map((note) => ({ note, value: 1 })))),
  }),
];

export function alarmsOf({ sessions, context }, rows$): Alarms {
  const alarms = new Alarms(sessions, ['owner'], context);
  alarms.add('Rows', rows$.pipe(map(noteOf)));
  return alarms;
}

export function* outputsAreTrue({ program, phones }) {
  const rows = program.rows$.value;
  const points = pointsOf(rows).sort((a, b) => a.x - b.x);
  for (const { name, nodes, alarms } of phones) {
    const itemsOf = (wanted) => nodes.find(({ kind }) => kind === wanted)?.items ?? [];
    const line = itemsOf('series').map(([x, value]) => ({ x, value }));
    const bars = itemsOf('bars').map(({ note }) => note);
    if (!same(line, points)) yield `${name} shows the line ${JSON.stringify(line)}`;
    if (!same(bars, rows)) yield `${name} shows the bars ${bars}`;
    if (alarms[0]?.note !== noteOf(rows)) yield `${name} shows the alarm ${alarms[0]?.note}`;
  }
}
