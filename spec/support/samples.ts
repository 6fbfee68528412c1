import { readFileSync } from 'node:fs';

/** The TypeScript blocks of a Markdown file, each with the name of the picture that follows it. */
export function samplesIn(file) {
  const blocks = readFileSync(file, 'utf8').matchAll(
    /```ts\n(.*?)```(?:\s+<img src="images\/([\w-]+)\.png")?/gs,
  );
  return [...blocks].map(([, code, picture]) => ({ code, picture }));
}
