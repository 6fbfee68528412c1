// The TAU app cannot send a key, so it is asked for the code on a page of ordinary elements.
import type { Link } from '../connection/link';
import { divide, gap } from '../layout/parts';
import type { ClientPacket } from '../protocol/client-packets';
import type { ServerPacket } from '../protocol/server-packets';
import { TAU_VERSION } from '../protocol/tau/write-layout';

const [PROMPT, CODE, PAIR] = ['pairing-prompt', 'pairing-code', 'pairing-submit'];

const root = divide('column', [
  { kind: 'label', id: PROMPT, note: 'Enter the six-digit code that the program printed.' },
  // Text, because a number would lose its leading zeros.
  { kind: 'textInput', id: CODE, value: '', enabled: true, notify: false },
  { kind: 'button', id: PAIR, note: 'Pair', enabled: true, reports: [CODE] },
  { ...gap(), weight: 4 },
]);

/** Shows the page, and gives the function that takes the client's packets and is true once it has paired. */
export function showCodePage(
  link: Link,
  version: number,
  tryCode: (code: string) => string | undefined,
): (packet: ClientPacket) => boolean {
  let typed = '';
  let isReady = true;
  function say(packet: ServerPacket): void {
    if (!isReady) return; // nothing piles up for an unpaired client that does not read
    isReady = false;
    link.write([link.encode(packet)]).subscribe(() => (isReady = true));
  }
  const pages = [{ id: 'pairing', root }];
  say({ type: 'LayoutUpdate', layout: { version: Math.min(version, TAU_VERSION), pages } });

  return (packet) => {
    if ('value' in packet && packet.id === CODE && typeof packet.value === 'string')
      typed = packet.value;
    if (packet.type !== 'ButtonClick' || packet.id !== PAIR) return false;
    const refusal = tryCode(typed);
    say({ type: 'SetNote', id: PROMPT, note: refusal ?? 'Paired.' });
    return refusal === undefined;
  };
}
