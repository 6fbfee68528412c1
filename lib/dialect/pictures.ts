// The pictures that one client holds. Each is sent once, and released when nothing shows it.
import { loadEmitted, type Picture } from '../picture';
import { isThenable, wrapError } from '../protocol/errors';
import type { Image } from '../protocol/server-packets';
import type { Slot } from '../scene/slot';
import type { Outlet } from './outlet';

/** A picture in a form that the client takes or, if there is none, what its node is given instead. */
export type Converted = Image | { readonly instead: string | undefined };

export interface PictureClient {
  /** Whether it is told which pictures it may drop. */
  readonly hasReferences: boolean;
  convert(picture: Picture, signal: () => AbortSignal): Converted | Promise<Image>;
}

interface Sent {
  readonly id: string;
  readonly picture: Picture;
  readonly image: Image;
  users: number;
}

/** A picture that is being converted. Newer ones wait for it, or a camera would never show one. */
interface Conversion {
  readonly picture: Picture;
  readonly work: AbortController | undefined;
  /** The slot's, when it began. */
  readonly revision: number;
  done?: Promise<void>;
  outcome?: Image | 'failed';
}

export class Pictures {
  private readonly byHash = new Map<string, Sent>();
  /** By the slot or page that shows it. */
  private readonly shown = new Map<object, Sent | { readonly id: string | undefined }>();
  private readonly conversions = new Map<Slot, Conversion>();
  /** Ids are used again, so that even a client which never drops a picture holds only a few. */
  private readonly freeIds: string[] = [];
  private retired: Sent[] = [];
  private size = 0;

  constructor(
    private readonly outlet: Outlet,
    private readonly client: PictureClient,
  ) {}

  /** The size of those in use. */
  get bytes(): number {
    return this.size;
  }

  get hasRetired(): boolean {
    return this.retired.length > 0;
  }

  /** For a layout to list. */
  get inUse(): string[] | undefined {
    if (this.byHash.size === 0 || !this.client.hasReferences) return undefined;
    return Array.from(this.byHash.values(), ({ id }) => id);
  }

  /** Resolves when those that are being converted now are ready. */
  get converted(): Promise<unknown> {
    return Promise.all([...this.conversions.values()].flatMap(({ done }) => done ?? []));
  }

  idOf(user: object): string | undefined {
    return this.shown.get(user)?.id;
  }

  /** Sends a slot's newest picture, and says whether the slot now has another id. */
  update(slot: Slot, isForLayout: boolean): boolean {
    const before = this.idOf(slot);
    const conversion = this.conversions.get(slot);
    try {
      if (conversion) this.finish(slot, conversion, isForLayout);
      else if (slot.value === undefined) this.retire(slot);
      else this.start(slot, loadEmitted(slot.value), isForLayout);
    } catch (error) {
      fail(slot, error);
    }
    return this.idOf(slot) !== before;
  }

  /** Sends a picture that needs no converting, unless the client has it, and gives its id. */
  show(user: object, picture: Picture, image: Image, isForLayout: boolean): string {
    let sent = this.byHash.get(picture.hash);
    if (!sent) {
      const id = this.freeIds.pop() ?? `picture-${this.byHash.size + 1}`;
      this.byHash.set(picture.hash, (sent = { id, picture, image, users: 0 }));
      this.size += picture.bytes;
      this.outlet.append({ type: 'PutImage', id, image });
      // A layout lists its pictures itself.
      if (!isForLayout && this.client.hasReferences)
        this.outlet.append({ type: 'AddLayoutImageRef', id });
    }
    sent.users++;
    this.retire(user);
    this.shown.set(user, sent);
    return sent.id;
  }

  /** Its user shows it no more. The client is told by `release`, once it knows that too. */
  retire(user: object): void {
    const sent = this.shown.get(user);
    if (sent && 'users' in sent) this.retired.push(sent);
    this.shown.delete(user);
    this.conversions.get(user as Slot)?.work?.abort();
    this.conversions.delete(user as Slot);
  }

  release(): void {
    for (const sent of this.retired.splice(0)) {
      if (--sent.users > 0) continue;
      this.byHash.delete(sent.picture.hash);
      this.freeIds.push(sent.id);
      this.size -= sent.picture.bytes;
      if (this.client.hasReferences)
        this.outlet.append({ type: 'ClearLayoutImageRef', id: sent.id });
    }
  }

  /** For a client that has been reloaded. */
  resend(): void {
    for (const { id, image } of this.byHash.values())
      this.outlet.append({ type: 'PutImage', id, image });
  }

  private start(slot: Slot, picture: Picture, isForLayout: boolean): void {
    let work: AbortController | undefined;
    const signal = (): AbortSignal => (work ??= new AbortController()).signal;
    const converted = this.byHash.get(picture.hash)?.image ?? this.client.convert(picture, signal);
    if (isThenable(converted))
      return this.wait(slot, converted, { picture, work, revision: slot.revision });
    if ('format' in converted) return void this.show(slot, picture, converted, isForLayout);
    this.retire(slot);
    this.shown.set(slot, { id: converted.instead });
  }

  private wait(slot: Slot, image: Promise<Image>, conversion: Conversion): void {
    this.conversions.set(slot, conversion);
    conversion.done = image
      .catch((error: unknown) => {
        if (!conversion.work?.signal.aborted) fail(slot, error);
        return 'failed' as const;
      })
      .then((outcome) => {
        conversion.outcome = outcome;
        slot.resend();
      });
  }

  private finish(slot: Slot, conversion: Conversion, isForLayout: boolean): void {
    const { picture, outcome, revision } = conversion;
    if (slot.value === undefined) return this.retire(slot);
    if (!outcome) return;
    this.conversions.delete(slot);
    if (outcome !== 'failed') this.show(slot, picture, outcome, isForLayout);
    if (slot.revision !== revision) slot.resend();
  }
}

const fail = ({ owner }: Slot, error: unknown): void =>
  owner.report(wrapError('bad-picture', `In ${owner.description}`, error));
