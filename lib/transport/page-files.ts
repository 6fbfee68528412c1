// Run from source, the page is bundled on the spot. The build replaces this module with the result.
import { createRequire } from 'node:module';

/** By name. Each is text, or base64 if it is a PNG. */
export type PageFiles = Record<string, string> & Record<'main.js' | 'main.css', string>;

export async function pageFiles(): Promise<PageFiles> {
  const script = createRequire(__filename)('../../scripts/bundle') as {
    bundle(): Promise<{ files: PageFiles }>;
  };
  return (await script.bundle()).files;
}
