// Nodes as they travel, for specs that speak to the page directly.
import { openApp } from '../support/browser';

export const label = (note) => ({ kind: 'label', id: '', note });
export const button = (id, note = id) => ({ kind: 'button', id, note, enabled: true });
export const field = (id) => ({
  kind: 'textInput',
  id,
  note: id,
  value: '',
  enabled: true,
  notify: true,
});
export const group = (...children) => ({ kind: 'group', id: '', children });
export const list = (id, children) => ({ kind: 'list', id, direction: 'column', children });
export const rowOf = (id) =>
  group({ kind: 'row', id: '', children: [label(id), button(id, 'Go')] });

/** Waits until nothing moves. */
export const settled = (page) =>
  page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    await Promise.allSettled(document.getAnimations().map(({ finished }) => finished));
  });

/** Opens a page on a root, and records all that the page sends. */
export async function openRaw(root, browser = {}) {
  let connection;
  const sent = [];
  const send = (packet) => connection.send(packet);
  const show = (node) =>
    send({ type: 'LayoutUpdate', layout: { pages: [{ id: 'p', root: node }] } });
  const before = (page) =>
    page.on('websocket', (socket) =>
      socket.on('framesent', ({ payload }) => {
        const message = JSON.parse(payload);
        sent.push(message.type === 'Act' ? message.packet : message);
      }),
    );
  const opened = await openApp((made) => ((connection = made), show(root)), { browser, before });
  const packets = (type) => sent.filter((packet) => packet.type === type);
  return {
    ...opened,
    send,
    show,
    packets,
    rows: (id, children) => send({ type: 'SetChildren', id, children }),
    clicks: () => packets('ButtonClick').map(({ id }) => id),
  };
}
