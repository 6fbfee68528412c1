// The worker is started from text, since a bundled program has no file of ours to start it from.
// The build replaces this module with one that holds the text. From source, it is made on demand.
import { createRequire } from 'node:module';

export function workerCode(): Promise<string> {
  const script = createRequire(__filename)('../../scripts/picture-worker') as {
    bundleWorker(): Promise<string>;
  };
  return script.bundleWorker();
}
