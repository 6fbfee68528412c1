// What a user can do to the screen of a test client.
import { interval, type Subscription } from 'rxjs';
import { hasPage, switchPage } from '../client/screen';
import { click } from '../client/clicks';
import { commit, edit, type } from '../client/edits';
import type { FieldNode } from '../client/typed';
import { findSensor } from '../connection/readings';
import { quote, TauError } from '../protocol/errors';
import type { LayoutNode, NodeOf } from '../protocol/nodes';
import { HOLD_REPEAT_MS } from '../protocol/timing';
import { isInput } from '../protocol/tree';
import { CENTRE } from '../protocol/values';
import { cannot, find, findUsable, shownNodes } from './finding';
import { type Phone, settle } from './phone';
import type { TestClient } from './types';

type Actions = Pick<
  TestClient,
  'click' | 'type' | 'set' | 'hold' | 'release' | 'goTo' | 'answer' | 'sense' | 'send'
>;

const isButton = (node: LayoutNode): node is NodeOf<'button'> => node.kind === 'button';
const isField = (node: LayoutNode): node is FieldNode =>
  node.kind === 'textInput' || node.kind === 'numberInput';
const isTappable = (node: LayoutNode): node is NodeOf<'button' | 'checkbox' | 'toggle'> =>
  ['button', 'checkbox', 'toggle'].includes(node.kind);

/** The order of a reading's numbers on the wire. */
const PARTS = ['x', 'y', 'z', 'alpha', 'beta', 'gamma', 'latitude', 'longitude', 'accuracy'];

export function actionsOf(phone: Phone): Actions {
  const { screen, peer, errors } = phone;
  const fingers = new Map<string, Subscription>();
  phone.connection.closed$.subscribe(() => fingers.forEach((finger) => finger.unsubscribe()));

  const action =
    <A extends unknown[]>(perform: (...args: A) => void) =>
    async (...args: A): Promise<void> => {
      if (peer.reason)
        throw new TauError('closed', `The connection has ended (${peer.reason}).`, {
          cause: errors.at(-1),
        });
      perform(...args);
      await settle(phone);
    };

  function putFinger(id: string): void {
    if (fingers.has(id)) return;
    fingers.set(
      id,
      interval(HOLD_REPEAT_MS).subscribe(() => screen.send({ type: 'Hold', id, phase: 'still' })),
    );
  }

  const setValue = action<Parameters<Actions['set']>>((target, value) => {
    const node = findUsable(screen, target, 'set', isInput);
    edit(screen, node, value);
    if (node.kind === 'pad' && node.spring) putFinger(node.id);
  });

  return {
    click: action((target) => {
      const node = findUsable(screen, target, 'click', isTappable);
      if (node.kind !== 'button') return edit(screen, node, !node.value);
      if (node.holdable)
        for (const phase of ['down', 'up'] as const)
          screen.send({ type: 'Hold', id: node.id, phase });
      const faulty = click(screen, node);
      if (faulty)
        throw cannot(
          'click',
          target,
          `it reports ${quote(faulty.id)}, which says ${quote(screen.drafts.get(faulty.id)?.fault)}`,
        );
    }),
    type: action((target, text) => {
      type(screen, findUsable(screen, target, 'type into', isField), text);
      commit(screen);
    }),
    async set(target, value) {
      const known = errors.length;
      await setValue(target, value);
      const refusal = errors
        .slice(known)
        .find(({ code }) => code === 'refused-input' || code === 'bad-packet');
      if (refusal) throw cannot('set', target, `it cannot hold ${quote(value)}`);
    },
    hold: action((target) => {
      const { id } = findUsable(screen, target, 'hold', isButton);
      screen.send({ type: 'Hold', id, phase: 'down' });
      putFinger(id);
    }),
    release: action((target) => {
      const node = find(screen, target);
      fingers.get(node.id)?.unsubscribe();
      if (!fingers.delete(node.id)) throw cannot('release', target, 'it is not held');
      if (node.kind === 'pad') edit(screen, node, CENTRE);
      else screen.send({ type: 'Hold', id: node.id, phase: 'up' });
    }),
    goTo: action((page) => {
      if (!hasPage(screen, page)) throw cannot('go to', page, 'the layout has no such page');
      switchPage(screen, page, 'user');
    }),
    answer: action((yes) => {
      const { id } = phone.questions.shift() ?? {};
      const onTau = shownNodes(screen).find(
        (node) => node.id === `${peer.questions?.[0]?.packet.id}/${yes ? 'yes' : 'no'}`,
      );
      if (id) screen.send({ type: 'Answer', id, yes });
      else if (onTau) screen.send({ type: 'ButtonClick', id: onTau.id });
      else throw new TauError('refused-input', 'No question is waiting for an answer.');
    }),
    sense: action((name: string, reading: object | 'denied') => {
      const sensor = findSensor(peer.device, name)?.index ?? -1;
      if (!phone.runningSensors.has(sensor))
        throw new TauError('refused-input', `The app has not started the sensor ${quote(name)}.`);
      if (reading === 'denied')
        return screen.send({ type: 'SensorError', sensor, reason: reading });
      const given = new Map<string, number>(Object.entries(reading));
      const values = PARTS.flatMap((part) => given.get(part) ?? []);
      screen.send({
        type: 'SensorsDataUpdate',
        sensor,
        timestamp: String(process.hrtime.bigint()),
        values,
      });
    }),
    send: action(screen.send),
  };
}
