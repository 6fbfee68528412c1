// The `model` that a module is given.
import { edit } from '../../client/edits';
import { fromBase64, toBase64 } from '../../protocol/json';
import type { NodeOf } from '../../protocol/nodes';
import { linkState$ } from '../link/state';
import type { Model } from '../rendering/widget';
import { inboxOf } from './inbox';
import { State, toJson } from './state';

type Listener = (...args: unknown[]) => unknown;
type Bytes = ArrayBuffer | ArrayBufferView;

export interface Bridge {
  readonly model: object;
  /** Takes the server's value of one key, or of all. */
  follow(key?: string): void;
  /** Hands on the messages that have arrived, if the widget is ready for them. */
  deliver(): void;
  rendered(): void;
}

function encode(given: Bytes): string {
  const bytes = ArrayBuffer.isView(given)
    ? new Uint8Array(given.buffer, given.byteOffset, given.byteLength)
    : new Uint8Array(given);
  return toBase64(bytes);
}

/** Jupyter takes several names in one string, and some widgets rely on that. */
const namesIn = (names: string): string[] => [...new Set([names, ...names.split(' ')])];

export function createBridge(
  shown: Model<NodeOf<'custom'>>,
  signal: AbortSignal,
  guard: (run: () => unknown) => void,
): Bridge {
  const { screen } = shown;
  let listeners: { readonly name: string; readonly listener: Listener }[] = [];
  // Messages wait for the first listener, which a framework adds some time after `render`. They wait
  // for `render` too, unless the widget has spoken: it may be waiting for the answer.
  let hasListened = false;
  let isExpecting = false;

  /** What a widget does while the link is down, or once it has left, must not happen later. */
  const isLive = (): boolean =>
    !signal.aborted && linkState$.value === 'online' && !screen.awaitsLayout;

  function emit(name: string, ...args: unknown[]): void {
    for (const each of listeners)
      if (each.name === name && !signal.aborted) guard(() => each.listener.apply(model, args));
  }

  function deliver(): void {
    if (!signal.aborted && !(hasListened && isExpecting)) return;
    for (const { content, buffers } of inboxOf(shown.node).splice(0)) {
      const views = buffers.map((text) => new DataView(fromBase64(text).buffer));
      emit('msg:custom', content, views);
    }
  }

  const state = new State(
    () => shown.node.children?.filter((child) => child.kind === 'state') ?? [],
  );
  state.save$.subscribe(({ node, value }) => isLive() && edit(screen, node, value));
  state.changed$.subscribe((key) => (emit(`change:${key}`), emit('change')));

  const model = {
    get: (key: string): unknown => state.get(key),
    set: (key: string, value: unknown): void => state.set(key, value),
    save_changes: (): void => state.save(),
    on(names: string, listener: Listener): void {
      listeners = [...listeners, ...namesIn(names).map((name) => ({ name, listener }))];
      if (hasListened || !namesIn(names).includes('msg:custom')) return;
      hasListened = true;
      setTimeout(deliver);
    },
    off(names?: string | null, listener?: Listener | null): void {
      listeners = listeners.filter(
        (each) =>
          (names && !namesIn(names).includes(each.name)) ||
          (listener && listener !== each.listener),
      );
    },
    send(content: unknown, _callbacks?: unknown, buffers?: Bytes[] | null): void {
      state.flush();
      if (!isLive()) return;
      isExpecting = true;
      const message = {
        content: JSON.parse(toJson(content)) as unknown,
        buffers: buffers?.map(encode) ?? [],
      };
      screen.send({ type: 'Message', id: shown.node.id, ...message });
    },
  };
  state.follow();

  return {
    model,
    follow: (key) => state.follow(key),
    deliver,
    rendered() {
      isExpecting = true;
      deliver();
    },
  };
}
