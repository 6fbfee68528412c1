// Only the public API, with every check on. Pairing is off: it costs nothing once a client is in.
import { BehaviorSubject, identity, map, type Observable } from 'rxjs';
import {
  button,
  type Child,
  column,
  type Connection,
  grid,
  label,
  serve,
  type ServeOptions,
  stack,
} from '../../lib';
import { HOST, labelIds, type Panel } from './panel';

/** With `mapped`, each client has labels of its own, and so its own pipe and string for each. */
export async function ours(
  labels: number,
  options?: ServeOptions,
  binding: 'direct' | 'mapped' = 'direct',
): Promise<Panel> {
  const notes = labelIds(labels).map((id) => ({ id, note: new BehaviorSubject('') }));
  const board = (bind: (note$: Observable<string>) => Observable<string>): Child =>
    labels > 0 &&
    stack(grid({ columns: 5 }, ...notes.map(({ id, note }) => label({ id, note: bind(note) }))));
  const direct = board(identity);
  const connections = new Set<Connection>();
  const server = await serve(
    { port: 0, tauPort: 0, host: HOST, pairing: false, quiet: true, ...options },
    (connection) => {
      const note = connection.buttonClick$.pipe(map((_, index) => `Clicked ${index + 1}`));
      const shared = binding === 'direct' ? direct : board(map((text) => `${text} ms`));
      connection.show(
        column(label({ id: 'count', note }), button({ id: 'go', note: 'Go' }), shared),
      );
      connections.add(connection);
      return () => connections.delete(connection);
    },
  );
  return {
    port: server.port,
    tauPort: server.tauPort,
    publish: (text) => notes.forEach(({ note }) => note.next(text)),
    connections: () => connections.size,
    show(elements) {
      const content = column(
        ...labelIds(elements - 1).map((id) => label({ id, note: new BehaviorSubject(id) })),
      );
      for (const connection of connections) connection.show(content);
    },
  };
}
