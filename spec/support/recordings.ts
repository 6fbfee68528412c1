import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The steps of an exchange with a server built on the C++ library, as bytes. */
export function recording(name) {
  const file = join(__dirname, '../fixtures/recordings', `${name}.json`);
  return JSON.parse(readFileSync(file, 'utf8')).steps.map((step) => ({
    client: Buffer.from(step.client),
    server: step.serverBase64 ? Buffer.from(step.serverBase64, 'base64') : Buffer.from(step.server),
  }));
}
