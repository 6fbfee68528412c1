// Holds back a layout, and all that follows it, while the parts that it needs are on their way.
// To the rest of the page that is only a slower link, and the layout appears whole.
import type { Session } from '../../client/session';
import type { LayoutNode } from '../../protocol/nodes';
import type { ServerPacket } from '../../protocol/server-packets';
import { rootsOf, walk } from '../../protocol/tree';
import { gestures } from '../input/taps';
import { watchLink } from '../link/state';
import type { Part } from './parts';
import { partOf } from '../widgets';

/** After this, the layout shows with empty boxes in place of what is missing. */
const MAX_WAIT_MS = 1500;

function rootsIn(packet?: ServerPacket): LayoutNode[] {
  if (packet?.type === 'LayoutUpdate') return rootsOf(packet.layout);
  if (packet?.type !== 'SetChildren') return [];
  return packet.children.filter((piece): piece is LayoutNode => !Array.isArray(piece));
}

/** Gives a function that runs steps in order, each once the parts for its packet are there.
 * A step without a packet is a welcome. */
export function createGate(session: Session): (step: () => void, packet?: ServerPacket) => void {
  const asked = new Set<Part<unknown>>();
  const steps: { step: () => void; isReady: boolean }[] = [];
  watchLink(session);

  function drain(): void {
    while (steps[0]?.isReady) steps.shift()?.step();
  }

  return (step, packet) => {
    // The link is new, and the user can act again: what came before must not stay hidden.
    if (!packet) for (const each of steps) each.isReady = true;
    const loads: Promise<unknown>[] = [];
    function need(part: Part<unknown> | undefined, id?: string): void {
      if (!part || asked.has(part)) return;
      asked.add(part);
      loads.push(part.load(id));
    }
    for (const root of rootsIn(packet))
      walk(root, (node) => {
        need(partOf(node), node.id);
        if ('enabled' in node) need(gestures, node.id);
      });
    if (packet?.type === 'LayoutUpdate' && packet.layout.pages.length > 1) need(gestures);
    const entry = { step, isReady: loads.length === 0 };
    steps.push(entry);
    if (entry.isReady) return drain();
    const patience = new Promise((resolve) => setTimeout(resolve, MAX_WAIT_MS));
    void Promise.race([Promise.all(loads), patience]).then(() => {
      entry.isReady = true;
      drain();
    });
  };
}
