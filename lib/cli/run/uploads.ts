// Where the files that users send are put, for the program to take.
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { UploadedFile } from '../..';

export class Uploads {
  private root: Promise<string> | undefined;

  /** Each file gets a folder of its own, so that it can keep its name. Only a whole one stays. */
  async save({ name, stream }: UploadedFile): Promise<string> {
    const root = await (this.root ??= mkdtemp(join(tmpdir(), 'rx-tau-uploads-')));
    const folder = await mkdtemp(join(root, 'file-'));
    try {
      await pipeline(stream, createWriteStream(join(folder, name)));
      return join(folder, name);
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      throw error;
    }
  }

  /** Deletes what the program has not moved away. */
  async close(): Promise<void> {
    const root = await this.root?.catch(() => {});
    if (root) await rm(root, { recursive: true, force: true });
  }
}
