// A panel whose controls change places whenever `disturb` is called, in each way that they can.
import { BehaviorSubject, interval, map } from 'rxjs';
import * as tau from '../../../lib';

export function shiftingPanel() {
  let serial = 4;
  const rows$ = new BehaviorSubject([1, 2, 3, 4]);
  const turns$ = new BehaviorSubject(0);
  const remove = (row) => rows$.next([...rows$.value.filter((each) => each !== row), ++serial]);
  const panel = tau.stack(
    tau.row(tau.label(interval(50)), tau.button({ note: 'Jog', onHold: () => undefined })),
    tau.label(turns$.pipe(map((turns) => 'A note\n'.repeat(turns % 4 === 3 ? 3 : 1)))),
    tau.list({ items: rows$ }, (_, row) =>
      tau.row(
        tau.toggle({ note: `Lamp ${row}` }),
        tau.button({ note: `Remove ${row}`, onClick: () => remove(row) }),
      ),
    ),
    turns$.pipe(map((turns) => (turns % 2 ? tau.slider() : tau.button('Part')))),
    tau.row(tau.pad(), tau.slider({ direction: 'vertical' }), tau.pad({ spring: true })),
    tau.table({
      items: rows$,
      columns: [{ title: 'Row', cell: (row) => row }],
      onSelect: () => undefined,
    }),
  );
  return {
    app: (connection) => connection.show(panel),
    disturb(random) {
      if (random(0, 2) < 1) remove(rows$.value[0]);
      else rows$.next([...rows$.value].reverse());
      turns$.next(turns$.value + 1);
    },
  };
}
