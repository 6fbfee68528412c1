import { serve } from '../../lib';
import { cleanUp } from './hooks';
import { collect } from './wait';

export const KEY = 'a-key-that-only-tests-use';
export const CODE = '012345';

/** Serves an app on loopback, without pairing unless asked, for the length of the current test. */
export async function start(app, options = {}) {
  const defaults = { port: 0, tauPort: 0, host: '127.0.0.1', pairing: false, quiet: true };
  const server = await serve({ ...defaults, name: 'Test', ...options }, app);
  cleanUp(() => server.close());
  const errors = collect(server.error$);
  const codes = () => errors.map(({ code }) => code);
  return Object.assign(server, { errors, codes, connections: collect(server.connection$) });
}
