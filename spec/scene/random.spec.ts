import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, map, Observable } from 'rxjs';
import { button, card, form, label, list, row, stack, table, toggle } from '../../lib';
import { apply } from '../../lib/client/apply';
import { click } from '../../lib/client/clicks';
import { edit } from '../../lib/client/edits';
import { createScreen } from '../../lib/client/screen';
import { startOver } from '../../lib/client/structure';
import { Connection } from '../../lib/connection/connection';
import { Session } from '../../lib/connection/session';
import { encodeJson } from '../../lib/protocol/json';
import { DEFAULT_LIMITS } from '../../lib/protocol/limits';
import { Unicast } from '../../lib/streams/unicast';
import { below } from '../../lib/testing/shown';
import { DEVICE } from '../support/clients';
import { turns } from '../support/wait';

const DISPLAY = { layout() {}, change() {}, page() {} };
const pixel = (red) => ({ width: 1, height: 1, data: Uint8Array.of(red, 0, 0, 255) });

/** A client whose link delivers, in either direction, only when it is told to. */
function connectTo(app, kind) {
  const faults = [];
  let [down, up, seen, writer] = [[], [], 0, undefined];
  const link = {
    kind,
    event$: new Unicast(),
    encode: (packet) => encodeJson(packet, seen),
    write: (batch) => new Observable((each) => void (down.push(...batch), (writer = each))),
    end() {},
  };
  const report = (error, blame) => blame === 'program' && faults.push(error.message);
  const session = new Session(link, DEVICE, { limits: DEFAULT_LIMITS, report });
  function send(packet) {
    if (packet.type === 'ServerRequestProcessingError') faults.push(packet.message);
    up.push(kind === 'tau' ? { ...packet, edit: undefined } : packet);
  }
  const client = {
    faults,
    session,
    deliver: (packet) => link.event$.next(packet),
    screen: createScreen(send, DISPLAY),
    down() {
      for (const text of down.splice(0))
        apply(client.screen, { ...JSON.parse(text), ...(kind === 'tau' && { edit: undefined }) });
      writer?.next();
      writer?.complete();
    },
    up() {
      for (const packet of up.splice(0)) {
        seen = packet.edit ?? seen;
        client.deliver(packet);
      }
    },
    cut(isReload) {
      if (kind === 'tau') return;
      up = [];
      link.event$.next({ type: 'offline' });
      if (isReload) {
        down = [];
        client.screen = Object.assign(createScreen(send, DISPLAY), { awaitsLayout: true });
        startOver(client.screen, seen);
      } else {
        // A page takes back the edits that were lost, and so takes the server's values again.
        for (const [id, draft] of client.screen.drafts)
          if (draft.edit > seen) client.screen.drafts.delete(id);
      }
      link.event$.next({ type: 'resumed', wasReloaded: isReload });
    },
    async settle() {
      // The heartbeats are for TAU, which has edits that may have crossed a layout checked then.
      for (let round = 0; round < 6; round++) {
        if (round === 2) send({ type: 'HeartbeatResponse' });
        client.up();
        await turns(1);
        client.down();
      }
    },
    get nodes() {
      const { layout, dialogs } = client.screen;
      return [...(layout?.pages.map(({ root }) => root) ?? []), ...dialogs].flatMap(below);
    },
  };
  app(new Connection(session));
  return client;
}

/** What a user sees. Ids, and what is false or unset, differ from one rendering to the next. */
const looks = ({ nodes, screen }) =>
  nodes.map(({ kind, note, title, value, image, children, empty }) => {
    const picture = screen.images.byId.get(image);
    return [
      kind,
      note || title || '',
      value,
      picture?.base64 ?? picture?.data,
      children?.length ?? 0,
      !!empty,
    ];
  });

/** Groups of items. Every control says which item it is for, and each click says which it reached. */
function panelOf(groups$, clicked, counter) {
  const counted = (source) =>
    new Observable((subscriber) => {
      counter.open++;
      subscriber.add(() => counter.open--);
      return source.subscribe(subscriber);
    });
  const pick = (source, read) => counted(source.pipe(map(read)));
  const control = (path) =>
    button({ note: `go ${path}`, onClick: () => clicked.push(`go ${path}`) });
  const setOn = (groupId, id, on) =>
    groups$.next(
      groups$.value.map((group) =>
        group.id === groupId
          ? {
              ...group,
              items: group.items.map((item) => (item.id === id ? { ...item, on } : item)),
            }
          : group,
      ),
    );
  const key = ({ id }) => id;
  const rowsOf = (group$, groupId) =>
    list({ items: pick(group$, ({ items }) => items), key, empty: label('none') }, (item$, id) =>
      row(
        label(pick(item$, ({ text }) => text)),
        toggle({ value: pick(item$, ({ on }) => on), onChange: (on) => setOn(groupId, id, on) }),
        pick(item$, ({ text }) => text > 0 && button({ image: pixel(text), note: 'picture' })),
        control(`${groupId}/${id}`),
      ),
    );
  const tableOf = (group$, groupId) =>
    table({
      items: pick(group$, ({ items }) => items),
      key,
      columns: [
        { title: 'Text', cell: ({ text, on }) => (on ? label(text) : text) },
        { title: '', cell: ({ id }) => control(`${groupId}/${id}`) },
      ],
    });
  return stack(
    list({ items: counted(groups$), key }, (group$, id) => {
      const shapes = [
        rowsOf(group$, id),
        tableOf(group$, id),
        form({ value: pick(group$, ({ items }) => ({ count: items.length })) }, () =>
          rowsOf(group$, id),
        ),
        null,
      ];
      return card(
        { title: id },
        pick(group$, ({ shape }) => shapes[shape]),
      );
    }),
  );
}

const keyed = (fields) =>
  fc.uniqueArray(fc.record({ id: fc.constantFrom('a', 'b', 'c', 'd'), ...fields }), {
    selector: ({ id }) => id,
  });
const groups = keyed({ shape: fc.nat(3), items: keyed({ text: fc.nat(2), on: fc.boolean() }) });
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ does: fc.constant('emit'), groups }) },
  {
    weight: 9,
    arbitrary: fc.record({
      does: fc.constantFrom('tap', 'tap', 'tap', 'up', 'down', 'down', 'turn', 'turn'),
      at: fc.nat(),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ does: fc.constantFrom('cut', 'reload', 'open', 'close', 'show') }),
  },
);

for (const kind of ['browser', 'tau']) {
  describe(`nested lists and parts on a ${kind} client, under random changes, input, delay and cuts,`, () => {
    it('end as a fresh rendering does, with no input astray and no subscription left', async () => {
      const totals = { clicks: 0, refused: 0 };
      await fc.assert(
        fc.asyncProperty(
          groups,
          fc.array(step, { minLength: 20, maxLength: 60 }),
          async (first, steps) => {
            const [groups$, clicked, counter, closers] = [
              new BehaviorSubject(first),
              [],
              { open: 0 },
              [],
            ];
            const panel = panelOf(groups$, clicked, counter);
            const open = (connection, closers) =>
              void connection.dialog({ title: 'More' }, (close) => (closers.push(close), panel));
            let connection;
            const client = connectTo((each) => (connection = each).show(panel), kind);
            await client.settle();

            // What each tap was aimed at, by the id that it was sent for.
            const aimedAt = new Map();
            const deliver = client.deliver;
            client.deliver = (packet) => {
              deliver(packet);
              const reached = clicked.splice(0);
              expect(reached).to.deep.equal(reached.length > 0 ? [aimedAt.get(packet.id)] : []);
              if (packet.type === 'ButtonClick')
                totals[reached.length > 0 ? 'clicks' : 'refused']++;
            };
            function tap(at) {
              const controls = client.nodes.filter(
                ({ note, value }) => /^go /.test(note) || typeof value === 'boolean',
              );
              const node = controls[at % controls.length];
              if (node?.kind === 'button')
                click(client.screen, (aimedAt.set(node.id, node.note), node));
              else if (node) edit(client.screen, node, !node.value);
            }
            const actions = {
              emit: ({ groups }) => groups$.next(groups),
              tap: ({ at }) => tap(at),
              up: client.up,
              down: client.down,
              turn: () => turns(1),
              cut: () => client.cut(false),
              reload: () => client.cut(true),
              open: () => open(connection, closers),
              close: () => closers.shift()?.(),
              show: () => connection.show(panel),
            };
            for (const each of steps) await actions[each.does](each);
            await client.settle();

            const fresh = connectTo((each) => {
              each.show(panel);
              closers.forEach(() => open(each, []));
            }, kind);
            await fresh.settle();
            expect(looks(client)).to.deep.equal(looks(fresh));
            expect(client.screen.images.byId.size).to.be.at.most(4);
            for (const { session } of [client, fresh]) session.end('ended');
            expect([client.faults, counter.open, groups$.observed]).to.deep.equal([[], 0, false]);
          },
        ),
        { numRuns: 50 },
      );
      expect(Math.min(totals.clicks, totals.refused)).to.be.above(10);
    }).timeout(120_000);
  });
}
