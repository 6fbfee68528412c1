import { createProxy } from '../../spec/support/proxy';
import { compare, interleave, median, onBothCores, type Row, startServer } from '../harness';
import { openTab } from '../tab';
import { GO, timeTaps, visit } from '../visit';

/** As behind a proxy that passes no WebSocket. */
const NO_WEB_SOCKET = `window.WebSocket = class extends WebSocket {
  constructor(url) { super(url + '-refused'); }
}`;

export async function tap(): Promise<Row[]> {
  const server = await startServer('rx-tau over WebSocket');
  const { port } = await createProxy(server.port, { delayMs: 50 });
  const tab = await onBothCores(openTab);
  const [http, ws] = await interleave([NO_WEB_SOCKET, ''], (before) =>
    visit(tab, { port, ready: GO, before }, async () => median(await timeTaps(tab, 7, 310))),
  ).finally(() => Promise.all([tab.close(), server.stop()]));
  const work = 'From a tap to its answer over plain HTTP, to a WebSocket, with a 100 ms round trip';
  return [compare(work, http, ws, 'ms')];
}
