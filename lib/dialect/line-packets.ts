// Tells a client only what has changed in a chart's line.
import type { LinePoint } from '../protocol/lines';
import type { NodeOf } from '../protocol/nodes';
import type { ServerPacket, ServerPacketOf } from '../protocol/server-packets';

type Points = readonly LinePoint[];
type Splice = ServerPacketOf<'Splice'>['splices'][number];

/** How many points an array of bare numbers may have slid by, and still be recognised. */
const MAX_SLIDE = 100;

const isSame = (old: LinePoint, fresh: LinePoint | undefined, move: number): boolean =>
  old[0] + move === fresh?.[0] && old[1] === fresh[1];

/** The splices that turn `before`, moved along the axis by `move`, into `after`. */
function splicesOf(before: Points, after: Points, move = 0): Splice[] {
  const splices: Splice[] = [];
  let open: Splice | undefined;
  for (let from = 0, to = 0; from < before.length || to < after.length;) {
    const [old, fresh] = [before[from], after[to]];
    if (old && isSame(old, fresh, move)) {
      open = undefined;
      from++;
      to++;
      continue;
    }
    if (!open) splices.push((open = { at: to, drop: 0, items: [] }));
    if (fresh && !(old && old[0] + move <= fresh[0])) {
      open.items.push(fresh);
      to++;
    } else {
      open.drop++;
      from++;
    }
  }
  return splices;
}

/** Bare numbers get a new x each time that their array comes. This finds how far they have moved. */
function moveOf(before: Points, after: Points): number {
  const [first] = after;
  const most = Math.min(MAX_SLIDE, before.length / 2);
  for (let gone = 0; first && gone < most; gone++) {
    const move = first[0] - before[gone]![0];
    if (before.every((old, at) => at < gone || isSame(old, after[at - gone], move))) return move;
  }
  return 0;
}

/** The same change as an `Append`, after which the client forgets what is past `keep`. */
function toAppend(
  { id, items, keep }: NodeOf<'series'>,
  before: Points,
  [first, second]: Splice[],
): Required<ServerPacketOf<'Append'>> | undefined {
  if (items.length > keep) return undefined;
  const slides = items.length === keep && first?.at === 0 && first.items.length === 0;
  const [forgotten, change] = slides ? [first.drop, second] : [0, first];
  const kept = change?.at ?? items.length;
  return { type: 'Append', id, items: items.slice(kept), drop: before.length - forgotten - kept };
}

/**
 * The packet that takes a client from the points `before` to those of `line`, if they differ.
 * `features` says whether it has asked for gaps and `drop`, and for `Splice`.
 */
export function linePacket(
  line: NodeOf<'series'>,
  before: Points,
  features: { readonly revises: boolean; readonly splices: boolean },
): ServerPacket | undefined {
  if (!features.revises) {
    const withoutGaps = (points: Points): Points => points.filter(([, value]) => value !== null);
    [line, before] = [{ ...line, items: [...withoutGaps(line.items)] }, withoutGaps(before)];
  }
  const { id, items } = line;
  const splices = splicesOf(before, items);
  if (splices.length === 0) return undefined;
  const append = toAppend(line, before, splices);
  if (append?.drop === 0) return { type: 'Append', id, items: append.items };
  if (features.splices) {
    const move = moveOf(before, items);
    if (move === 0) return { type: 'Splice', id, splices };
    return { type: 'Splice', id, move, splices: splicesOf(before, items, move) };
  }
  if (append && features.revises) return append;
  return { type: 'SetProperty', id, name: 'items', value: [...items] };
}
