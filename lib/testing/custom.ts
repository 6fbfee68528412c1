// What a test can do in place of a custom widget's module.
import { edit } from '../client/edits';
import { quote, TauError } from '../protocol/errors';
import { type Json, readJson } from '../protocol/json-value';
import type { LayoutNode, NodeOf } from '../protocol/nodes';
import type { ServerPacketOf } from '../protocol/server-packets';
import type { Value } from '../protocol/values';
import { cannot, type Finder } from './finding';
import { actionOn, type Phone } from './phone';
import type { TestWidget } from './test-widget';

const isCustom = (node: LayoutNode): node is NodeOf<'custom'> => node.kind === 'custom';

function stateOf(widget: LayoutNode, target: string, key: string): NodeOf<'state'> {
  const all = widget.children?.filter((child) => child.kind === 'state') ?? [];
  const found = all.find((state) => state.key === key);
  if (found) return found;
  const keys = quote(all.map((state) => state.key));
  throw new TauError('unknown-id', `${quote(target)} has no state ${quote(key)}; it has ${keys}.`);
}

export function widgetOf(phone: Phone, finder: Finder, target: string): TestWidget {
  const { screen, errors, packets } = phone;
  const action = actionOn(phone);
  const { kind } = finder.find(target);
  if (kind !== 'custom')
    throw new TauError('unknown-id', `${quote(target)} is a ${kind} here, and no custom widget.`);

  function received(): ServerPacketOf<'Message'>[] {
    const { id } = finder.find(target);
    return packets.filter((packet) => packet.type === 'Message').filter((each) => each.id === id);
  }

  /** An action that rejects if the app refuses it. */
  async function attempt(deed: string, perform: (node: LayoutNode) => void): Promise<void> {
    const known = errors.length;
    await action(() => perform(finder.findUsable(target, deed, isCustom)))();
    const refusal = errors.slice(known).find(({ code }) => code === 'refused-input');
    if (refusal) throw cannot(deed, target, refusal.message.replace(/.*refused: (.*)\./, '$1'));
  }

  return {
    get messages() {
      return received().map(({ content }) => content as Json);
    },
    get buffers() {
      return received().map(({ buffers }) => buffers.map((text) => Buffer.from(text, 'base64')));
    },
    get: (key) => readJson(stateOf(finder.find(target), target, key).value) ?? null,
    set: (key, value) =>
      attempt(`set ${quote(key)} of`, (node) =>
        edit(screen, stateOf(node, target, key), structuredClone(value) as Value),
      ),
    send: (content, buffers = []) =>
      attempt('send a message from', ({ id }) => {
        const encoded = buffers.map((bytes) => Buffer.from(bytes).toString('base64'));
        screen.send({ type: 'Message', id, content, buffers: encoded });
      }),
  };
}
