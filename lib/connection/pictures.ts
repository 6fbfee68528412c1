// The pictures that one client holds. Each is sent once, and released when no element shows it.
import { CANNOT_SHOW } from '../layout/widgets/image';
import { isPicture, loadPicture, type Picture } from '../picture';
import { wrapError } from '../protocol/errors';
import type { Image } from '../protocol/server-packets';
import { propsOf } from '../protocol/tree';
import type { Peer } from './peer';
import { nameOf, type Slot } from './slot';

export interface Shown {
  readonly id: string;
  readonly picture: Picture;
  users: number;
}

export interface Pictures {
  readonly byHash: Map<string, Shown>;
  /** Ids are used again, so that even a client which never drops a picture holds only a few. */
  readonly freeIds: string[];
  /** The size of those in use, which is no part of the backlog. */
  bytes: number;
}

/** TAU version 5 brought references, by which a client knows what it may drop. */
export const hasReferences = ({ device }: Peer): boolean => device.version >= 5;

function imageFor({ device }: Peer, picture: Picture): Image | undefined {
  if (device.kind === 'browser') return picture.forBrowser();
  const image = device.version >= (picture.isVector ? 6 : 2) ? picture.forTau(device) : undefined;
  return image instanceof Promise ? undefined : image;
}

function acquire(peer: Peer, picture: Picture, isForLayout: boolean): Shown | undefined {
  const pictures = (peer.pictures ??= { byHash: new Map<string, Shown>(), freeIds: [], bytes: 0 });
  let shown = pictures.byHash.get(picture.hash);
  if (!shown) {
    const image = imageFor(peer, picture);
    if (!image) return undefined;
    const id = pictures.freeIds.pop() ?? `picture-${pictures.byHash.size + 1}`;
    shown = { id, picture, users: 0 };
    pictures.byHash.set(picture.hash, shown);
    pictures.bytes += picture.bytes;
    peer.outbound.append({ type: 'PutImage', id, image });
    // A layout lists its pictures itself.
    if (!isForLayout && hasReferences(peer))
      peer.outbound.append({ type: 'AddLayoutImageRef', id });
  }
  shown.users++;
  return shown;
}

export function releasePicture(peer: Peer, shown: Shown): void {
  const { pictures } = peer;
  if (--shown.users > 0 || !pictures) return;
  pictures.byHash.delete(shown.picture.hash);
  pictures.freeIds.push(shown.id);
  pictures.bytes -= shown.picture.bytes;
  if (hasReferences(peer)) peer.outbound.append({ type: 'ClearLayoutImageRef', id: shown.id });
}

/** A slot converts one picture at a time, and shows it before it takes a newer one. */
const converting = new WeakMap<Slot, { ready?: Picture }>();

function repaint(slot: Slot): void {
  if (slot.scene.phase === 'live') slot.scene.peer.outbound.merge(slot);
}

/**
 * Loads and sends the slot's newest picture, if it has one, and puts its id in the node.
 * Gives the picture that it replaces, to be released once the client has been told.
 */
export function settlePicture(slot: Slot, isForLayout: boolean): Shown | undefined {
  const { picture: previous, scene } = slot;
  const state = converting.get(slot);
  const source = state ? state.ready : slot.source;
  if (source === undefined) return undefined;
  converting.delete(slot);
  if (!state) slot.source = undefined;
  else if (slot.source !== undefined) queueMicrotask(() => repaint(slot));
  let image: ReturnType<Picture['forTau']> | null = null;
  try {
    const picture = source === null || isPicture(source) ? source : loadPicture(source);
    const { device } = scene.peer;
    if (picture && device.kind === 'tau' && device.version >= 2) image = picture.forTau(device);
    if (picture && image instanceof Promise) {
      const finish = (): void => (converting.set(slot, { ready: picture }), repaint(slot));
      converting.set(slot, {});
      image.then(finish, finish);
      return undefined;
    }
    slot.picture = picture ? acquire(scene.peer, picture, isForLayout) : undefined;
  } catch (error) {
    scene.peer.host.report(wrapError('bad-picture', `In ${nameOf(slot)}`, error), 'program');
    return undefined;
  }
  const props = propsOf(slot.owner.node);
  props.image = image === undefined && props.kind === 'image' ? CANNOT_SHOW : slot.picture?.id;
  return previous;
}

export function picturesInUse(peer: Peer): string[] | undefined {
  if (!peer.pictures?.byHash.size || !hasReferences(peer)) return undefined;
  return Array.from(peer.pictures.byHash.values(), ({ id }) => id);
}

/** For a client that has been reloaded. */
export function resendPictures(peer: Peer): void {
  for (const { id, picture } of peer.pictures?.byHash.values() ?? []) {
    peer.outbound.append({ type: 'PutImage', id, image: picture.forBrowser() });
  }
}
