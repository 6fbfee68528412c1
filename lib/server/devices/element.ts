// The list of devices as an owner sees it.
import { BehaviorSubject, map, type Observable } from 'rxjs';
import type * as Uqr from 'uqr';
import type { Connection } from '../../connection/connection';
import { forConnection } from '../../connection/for-connection';
import type { Element } from '../../layout/types';
import { badLayout, mention } from '../../layout/widget';
import { button } from '../../layout/widgets/button';
import { form } from '../../layout/widgets/form';
import { image } from '../../layout/widgets/image';
import { item } from '../../layout/widgets/item';
import { label } from '../../layout/widgets/label';
import { list } from '../../layout/widgets/list';
import { menu } from '../../layout/widgets/menu';
import { grid, stack } from '../../layout/widgets/stacks';
import { textInput } from '../../layout/widgets/text-input';
import { pick } from '../../plain/pick';
import { say, type Speech } from '../../protocol/language';
import { INVITATION_MS } from '../options';
import { OWNER } from '../pairing';
import { rolesOf, type Server } from '../serve';
import type { PairedDevice } from './devices';
import { isName, MAX_NAME_LENGTH } from './names';

/** Who is looking at which server's devices. */
interface Viewer {
  readonly server: Server;
  /** None while pairing is off. */
  readonly roles: readonly string[];
  readonly connection: Connection;
  readonly speech: Speech;
}

function detailOf({ connection, speech }: Viewer, device: PairedDevice): string {
  const { id, role, isOnline, lastSeen } = device;
  if (id === connection.identity.id) return `${role} · ${say('thisDevice', {}, speech)}`;
  if (isOnline) return `${role} · ${say('deviceOnline', {}, speech)}`;
  const { timeZone } = connection.device;
  const format = { dateStyle: 'short', timeStyle: 'short', timeZone } as const;
  const time = new Date(lastSeen).toLocaleString(speech.language, format);
  return `${role} · ${say('lastSeen', { time }, speech)}`;
}

function askForName({ server, connection, speech }: Viewer, id: string, name: string): unknown {
  const note = say('deviceName', {}, speech);
  return connection.dialog({ title: say('rename', {}, speech) }, (close) =>
    form(
      {
        value: { name },
        validate: (draft) => ({ name: !isName(draft.name) && say('enterName', {}, speech) }),
        onSubmit: (draft) => server.rename(id, draft.name).then(close),
      },
      (fields) => textInput({ note, value: fields.name, maxLength: MAX_NAME_LENGTH }),
    ),
  );
}

async function revoke({ server, connection, speech }: Viewer, id: string): Promise<void> {
  try {
    await server.revoke(id);
  } catch (error) {
    // The row has gone although the revocation was not stored, so the owner must be told.
    void connection.dialog({ title: say('revoke', {}, speech) }, () =>
      label({ note: say('revokeNotSaved', {}, speech), tone: 'danger' }),
    );
    throw error;
  }
}

function showInvitation({ server, connection, speech }: Viewer, role: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most programs need none
  const { renderSVG } = require('uqr') as typeof Uqr;
  const url = server.invite({ role });
  return connection.dialog({ title: say('inviteAs', { role }, speech) }, () =>
    stack(
      image({ source: renderSVG(url, { border: 2 }), note: say('invitationCode', {}, speech) }),
      label(say('invitationLasts', { minutes: INVITATION_MS / 60_000 }, speech)),
      label({ note: url, size: 'small' }),
    ),
  );
}

function deviceRow(viewer: Viewer, device$: Observable<PairedDevice>, id: string): Element {
  const { speech, roles } = viewer;
  const name$ = new BehaviorSubject('');
  pick(device$, 'name').subscribe(name$);
  return item(
    { note: name$, detail: device$.pipe(map((device) => detailOf(viewer, device))) },
    menu(
      button({
        note: say('rename', {}, speech),
        onClick: () => askForName(viewer, id, name$.value),
      }),
      roles.length > 0 &&
        button({
          note: say('revoke', {}, speech),
          tone: 'danger',
          confirm: name$.pipe(map((name) => say('confirmRevoke', { name }, speech))),
          onClick: () => revoke(viewer, id),
        }),
    ),
  );
}

function panel(viewer: Viewer): Element {
  const { server, roles, speech } = viewer;
  const invite = (role: string): Element =>
    button({
      note: roles.length > 1 ? say('inviteAs', { role }, speech) : say('invite', {}, speech),
      onClick: () => showInvitation(viewer, role),
    });
  const ownersFirst$ = server.devices$.pipe(
    map((all) => all.toSorted((a, b) => Number(b.role === OWNER) - Number(a.role === OWNER))),
  );
  // The buttons come first, so that a device that pairs does not move them.
  return stack(
    roles.length > 0 && server.url !== '' && grid(roles.toReversed().map(invite)),
    list({ items: ownersFirst$, key: ({ id }) => id }, (device$, id) =>
      deviceRow(viewer, device$, id),
    ),
  );
}

/**
 * Lists the devices that have paired, with Rename, Revoke, and Invite with its QR code. For a role
 * other than `owner` it is empty.
 *
 * @example
 * ```ts
 * const server: Server = await serve((connection) => connection.show(devices(server)));
 * ```
 */
export function devices(server: Server): Element<never> {
  const roles = rolesOf.get(server);
  if (!roles)
    throw badLayout('the call of devices', `it takes what serve gives, not ${mention(server)}`);
  return forConnection((connection, speech) =>
    connection.role === OWNER ? panel({ server, roles, connection, speech }) : stack(),
  );
}
