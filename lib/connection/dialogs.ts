// Questions for the user. A browser has a dialog; a TAU client is shown one in place of the layout.
import { divide, gap } from '../layout/parts';
import type { Tone } from '../layout/types';
import type { LayoutNode } from '../protocol/nodes';
import type { ServerPacketOf } from '../protocol/server-packets';
import { TAU_VERSION } from '../protocol/tau/write-layout';
import { paintLayout } from './paint';
import type { Peer } from './peer';

/** The options of {@link Connection.confirm}. */
export interface ConfirmOptions {
  /** The note of the button that agrees. Default "OK". */
  readonly yes?: string;
  /** The note of the button that declines. Default "Cancel". */
  readonly no?: string;
  /** The colour of the button that agrees. Default `accent`. */
  readonly tone?: Tone;
}

export interface Question {
  readonly packet: ServerPacketOf<'Confirm' | 'Notify'>;
  resolve(yes: boolean): void;
}

function showOnTau(peer: Peer, root: LayoutNode): void {
  const version = Math.min(peer.device.version, TAU_VERSION);
  peer.outbound.post({
    type: 'LayoutUpdate',
    layout: { version, pages: [{ id: '#question', root }] },
  });
}

function send(peer: Peer, { packet }: Question): void {
  if (peer.device.kind === 'browser' || packet.type !== 'Confirm')
    return void peer.outbound.post(packet);
  const answer = (name: 'yes' | 'no'): LayoutNode => ({
    kind: 'button',
    id: `${packet.id}/${name}`,
    note: packet[name],
    enabled: true,
  });
  const text: LayoutNode = { kind: 'label', id: '', note: packet.note, weight: 4 };
  showOnTau(peer, divide('column', [text, divide('row', [answer('no'), answer('yes')])]));
}

/** Resolves with the answer, or with false if the connection ends first. */
export function ask(peer: Peer, packet: Question['packet']): Promise<boolean> {
  return new Promise((resolve) => {
    if (peer.reason) return resolve(false);
    const question = { packet, resolve };
    const waiting = (peer.questions ??= []).push(question);
    if (peer.device.kind === 'browser' || waiting === 1) send(peer, question);
  });
}

export function receiveAnswer(peer: Peer, id: string, yes: boolean): void {
  const { questions = [], scene } = peer;
  const index = questions.findIndex(({ packet }) => packet.id === id);
  if (index < 0) return;
  questions.splice(index, 1)[0]?.resolve(yes);
  if (peer.device.kind === 'browser') return;
  if (questions[0]) send(peer, questions[0]);
  else if (scene) paintLayout(scene);
  else showOnTau(peer, gap());
}

/** Whether a TAU client's click was the answer to the question that it is showing. */
export function answersQuestion(peer: Peer, clicked: string): boolean {
  const id = peer.questions?.[0]?.packet.id;
  if (!id || (clicked !== `${id}/yes` && clicked !== `${id}/no`)) return false;
  receiveAnswer(peer, id, clicked.endsWith('/yes'));
  return true;
}

/** A question or its answer may have been lost with the link. A browser shows each id only once. */
export function askAgain(peer: Peer): void {
  for (const question of peer.questions ?? []) send(peer, question);
}

export function endQuestions(peer: Peer): void {
  for (const question of peer.questions?.splice(0) ?? []) question.resolve(false);
}
