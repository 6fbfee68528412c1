// Where the files that users send are put, for the program to take.
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { UploadedFile } from '../..';

export class Uploads {
  private readonly folders = new Set<string>();

  /** Each file gets a folder of its own, so that it can keep its name. Only a whole one stays. */
  async save({ name, stream }: UploadedFile): Promise<string> {
    // They share no folder, since the system deletes old ones while a panel runs for months.
    const folder = await mkdtemp(join(tmpdir(), 'rx-tau-upload-'));
    this.folders.add(folder);
    try {
      await pipeline(stream, createWriteStream(join(folder, name)));
      return join(folder, name);
    } catch (error) {
      await this.remove(folder);
      throw error;
    }
  }

  /** Deletes what the program has not moved away. */
  async close(): Promise<void> {
    for (const folder of this.folders) await this.remove(folder);
  }

  private async remove(folder: string): Promise<void> {
    await rm(folder, { recursive: true, force: true });
    this.folders.delete(folder);
  }
}
