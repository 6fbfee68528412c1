// A TAU client shows alarms in a row at the top of each page. The row is there whenever the program
// has an alarm for that client, raised or not, so that nothing moves when one comes.
import { divide } from '../../layout/parts';
import type { LayoutNode, LayoutTree, PageNode } from '../../protocol/nodes';
import type { ServerPacket, ShownAlarm } from '../../protocol/server-packets';

const MAX_LENGTH = 200;
/** The row's height, as a share of the screen's. */
const SHARE = 1 / 12;

const idsOn = (page: number): { label: string; button: string } => ({
  label: `#alarm-${page}`,
  button: `#alarm-${page}/acknowledge`,
});

export const isAcknowledgeButton = (id: string): boolean => /^#alarm-\d+\/acknowledge$/.test(id);

function textOf([first, ...others]: readonly ShownAlarm[]): string {
  if (!first) return 'No alarms';
  const note = [...first.note].slice(0, MAX_LENGTH).join('');
  const more = others.length > 0 ? ` (+${others.length})` : '';
  return `${first.cleared ? 'Cleared' : 'ALARM'} ${first.name}: ${note}${more}`;
}

export function withAlarmRows(
  layout: LayoutTree,
  alarms: readonly ShownAlarm[],
  screenHeight: number,
): PageNode[] {
  return layout.pages.map((page, at) => {
    const { label, button } = idsOn(at);
    const pieces: LayoutNode[] = [
      { kind: 'label', id: label, note: textOf(alarms) },
      { kind: 'button', id: button, note: 'Acknowledge', enabled: alarms.length > 0 },
    ];
    const screens = Math.max(1, (page.height ?? layout.height ?? 0) / Math.max(1, screenHeight));
    const rows = [divide('row', pieces, [2, 1]), page.root];
    return { ...page, root: divide('column', rows, [SHARE, screens - SHARE]) };
  });
}

/** Brings the rows of so many pages up to date. */
export const alarmRowPackets = (pages: number, alarms: readonly ShownAlarm[]): ServerPacket[] =>
  Array.from({ length: pages }, (_, at) => idsOn(at)).flatMap(({ label, button }) => [
    { type: 'SetNote', id: label, note: textOf(alarms) },
    { type: 'SetEnabled', id: button, enabled: alarms.length > 0 },
  ]);
