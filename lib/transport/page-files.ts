// Run from source, the page is bundled on the spot. The build replaces this module with the result.
import { createRequire } from 'node:module';

/** By name. Each is text, or base64 if it is a PNG. */
export type PageFiles = Record<string, string> & Record<'main.js' | 'main.css', string>;

let bundled: Promise<{ files: PageFiles }> | undefined;

/** Gives the function that gives the files. In the built package, only calling that loads them. */
export async function preparePageFiles(): Promise<() => PageFiles> {
  const script = createRequire(__filename)('../../scripts/bundle') as {
    bundle(): Promise<{ files: PageFiles }>;
  };
  const { files } = await (bundled ??= script.bundle());
  return () => files;
}
