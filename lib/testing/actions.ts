// What a user can do to a test client, apart from its elements.
import { commit } from '../client/edits';
import { hasPage, switchPage } from '../client/screen';
import { quote, TauError } from '../protocol/errors';
import { cannot } from './finding';
import { actionOn, type Phone } from './phone';
import { shownNodes } from './shown';
import type { TestClient } from './types';

type Actions = Pick<TestClient, 'goTo' | 'answer' | 'dismiss' | 'sense' | 'send'>;

/** The order of a reading's numbers on the wire. */
const PARTS = ['x', 'y', 'z', 'alpha', 'beta', 'gamma', 'latitude', 'longitude', 'accuracy'];

export function actionsOf(phone: Phone): Actions {
  const { screen, session } = phone;
  const action = actionOn(phone);

  /** A TAU client has a button in place of a packet. */
  function clickStandIn(page: string, name: string, missing: string): void {
    const button = shownNodes(screen).findLast(
      ({ id }) => screen.page === page && id.endsWith(`/${name}`),
    );
    if (!button) throw new TauError('refused-input', missing);
    screen.send({ type: 'ButtonClick', id: button.id });
  }

  return {
    goTo: action((page: string, key: string | number = '') => {
      if (!hasPage(screen, page)) throw cannot('go to', page, 'the layout has no such page');
      if (screen.dialogs.length > 0) throw cannot('go to', page, 'a dialog is open');
      commit(screen);
      switchPage(screen, page, 'user', String(key));
    }),
    answer: action((yes) => {
      const { id } = phone.questions.shift() ?? {};
      if (id) screen.send({ type: 'Answer', id, yes });
      else clickStandIn('#question', yes ? 'yes' : 'no', 'No question is waiting for an answer.');
    }),
    dismiss: action(() => {
      const { id } = screen.dialogs.at(-1) ?? {};
      if (id) screen.send({ type: 'Dismiss', id });
      else clickStandIn('#dialog', 'close', 'No dialog is open.');
    }),
    sense: action((name: string, reading: object | 'denied') => {
      const found = session.dialect.findSensor(name);
      const sensor = typeof found === 'string' ? -1 : found.index;
      if (!phone.runningSensors.has(sensor))
        throw new TauError('refused-input', `The app has not started the sensor ${quote(name)}.`);
      if (reading === 'denied')
        return screen.send({ type: 'SensorError', sensor, reason: reading });
      const given = new Map<string, number>(Object.entries(reading));
      const values = PARTS.flatMap((part) => given.get(part) ?? []);
      const timestamp = String(process.hrtime.bigint());
      screen.send({ type: 'SensorsDataUpdate', sensor, timestamp, values });
    }),
    send: action(screen.send),
  };
}
