// Asking a client about its screen, without letting an old answer undo what the program set since.
import { firstValueFrom } from 'rxjs';
import { type Dialect, fromWire } from '../dialect/dialect';
import type { ValuePacket } from '../protocol/client-packets';
import { quote, TauError } from '../protocol/errors';
import type { Instance } from '../scene/instance';
import type { Position, RequestOptions } from '../scene/view';
import type { Pending, Requests } from './requests';

export async function readValue(
  requests: Requests,
  input: Instance,
  options?: RequestOptions,
): Promise<unknown> {
  const slot = input.prop('value');
  const revision = slot?.revision;
  const answer = await firstValueFrom(
    requests.ask({
      packet: { type: 'GetValue', id: input.node.id },
      what: `the value of ${quote(input.name)}`,
      timeoutMs: options?.timeoutMs,
      isOutdated: () => input.isEnded || slot?.revision !== revision,
    }),
  );
  return 'value' in answer ? answer.value : undefined;
}

export async function readPosition(
  requests: Requests,
  { node: { id } }: Instance,
  options?: RequestOptions,
): Promise<Position> {
  const packet = { type: 'GetLayoutElemPosition', id } as const;
  const what = `the position of ${quote(id)}`;
  const answer = await firstValueFrom(
    requests.ask({ packet, what, timeoutMs: options?.timeoutMs }),
  );
  const { x, y, width, height } = answer as Position;
  return { x, y, width, height };
}

/** A fresh answer is an edit. One that the program has overtaken is only checked. */
export function receiveAnswer(dialect: Dialect, asked: Pending, packet: ValuePacket): void {
  const { id, value } = packet;
  const input = dialect.scene.find(id);
  const widget = input?.element.widget;
  let outcome: unknown = value;
  if (!asked.isOutdated?.()) outcome = dialect.edit(id, value, false);
  else if (
    input &&
    widget?.accept &&
    widget.accept(input.node, fromWire(input.node, value)) === undefined
  )
    outcome = dialect.scene.input.refuse(
      `A value for ${quote(id)}`,
      `it does not fit that ${input.node.kind}`,
    );
  if (outcome instanceof TauError) asked.answer.error(outcome);
  else asked.answer.next({ ...packet, value: outcome } as ValuePacket);
}
