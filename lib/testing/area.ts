// What a test can see and do, on the whole screen or in one row.
import { interval } from 'rxjs';
import { click, clickItem, pressEnter } from '../client/clicks';
import { commit, edit } from '../client/edits';
import { isField } from '../client/typed';
import { type } from '../client/typing';
import { quote } from '../protocol/errors';
import type { InputNode, LayoutNode, NodeOf } from '../protocol/nodes';
import type { Image } from '../protocol/server-packets';
import { plainText } from '../protocol/styled-text';
import { HOLD_REPEAT_MS } from '../protocol/timing';
import { isInput, propsOf } from '../protocol/tree';
import { CENTRE, type PublicValue, type Value } from '../protocol/values';
import { widgetOf } from './custom';
import { cannot, type Finder } from './finding';
import { actionOn, type Phone } from './phone';
import { textOf } from './shown';
import type { TestArea } from './types';

type Tappable = NodeOf<'button' | 'item' | 'checkbox' | 'toggle' | 'tableRow' | 'tableHead'>;

const isButton = (node: LayoutNode): node is NodeOf<'button'> => node.kind === 'button';
const isTappable = (node: LayoutNode): node is Tappable =>
  'enabled' in node &&
  ['button', 'item', 'checkbox', 'toggle', 'tableRow', 'tableHead'].includes(node.kind);

function bytesOf(image: Image): Uint8Array {
  if (image.format === 'argb') return image.data;
  return image.format === 'svg' ? Buffer.from(image.text) : Buffer.from(image.base64, 'base64');
}

export function areaOf(phone: Phone, finder: Finder): TestArea {
  const { screen, errors, fingers } = phone;
  const action = actionOn(phone);
  const prop = (target: string, name: string): unknown => propsOf(finder.find(target))[name];

  function putFinger(id: string): void {
    if (fingers.has(id)) return;
    const repeat = (): void => screen.send({ type: 'Hold', id, phase: 'still' });
    fingers.set(id, interval(HOLD_REPEAT_MS).subscribe(repeat));
  }

  function refuseFault(deed: string, target: string, faulty: InputNode | undefined): void {
    if (!faulty) return;
    const name = phone.session.dialect.scene.find(faulty.id)?.mention ?? quote(faulty.id);
    const fault = screen.drafts.get(faulty.id)?.fault;
    throw cannot(deed, target, `it reports ${name}, which says ${quote(fault)}`);
  }

  function tap(target: string, node: Tappable): void {
    if (isInput(node)) return edit(screen, node, !node.value);
    if (node.kind === 'item') return clickItem(screen, node);
    commit(screen);
    if (node.kind !== 'button') return screen.send({ type: 'ButtonClick', id: node.id });
    for (const phase of node.holdable ? (['down', 'up'] as const) : [])
      screen.send({ type: 'Hold', id: node.id, phase });
    refuseFault('click', target, click(screen, node));
  }

  const setValue = action((target: string, value: Value) => {
    const node = finder.findUsable(target, 'set', isInput);
    edit(screen, node, value);
    if (node.kind === 'pad' && node.spring) putFinger(node.id);
  });

  return {
    prop,
    note: (target) => (prop(target, 'note') as string | undefined) ?? '',
    value: (target) => prop(target, 'value') as PublicValue | undefined,
    enabled: (target) => prop(target, 'enabled') === true,
    visible: (target) => finder.shown.includes(finder.find(target)),
    lines: (target) => ((prop(target, 'items') as string[] | undefined) ?? []).map(plainText),
    series: (target) =>
      Object.fromEntries(
        (finder.find(target).children ?? []).flatMap((line) =>
          line.kind === 'series' ? [[line.note, line.items.map(([, value]) => value ?? NaN)]] : [],
        ),
      ),
    picture(target) {
      const image = screen.images.byId.get(String(prop(target, 'image') ?? prop(target, 'icon')));
      return image && { format: image.format, data: bytesOf(image) };
    },
    text: () => finder.shown.flatMap((node) => textOf(screen, node)).join('\n'),
    rows: (target) => finder.keys(target),
    widget: (target: string) => widgetOf(phone, finder, target),
    row: (target) => areaOf(phone, finder.row(String(target))),

    click: action((target) => tap(target, finder.findUsable(target, 'click', isTappable))),
    type: action((target, text) => {
      type(screen, finder.findUsable(target, 'type into', isField), text);
      commit(screen);
    }),
    enter: action((target) => {
      const field = finder.findUsable(target, 'press Enter in', isField);
      refuseFault('press Enter in', target, pressEnter(screen, field));
    }),
    async set(target, value) {
      const known = errors.length;
      await setValue(target, value);
      const isRefused = errors
        .slice(known)
        .some(({ code }) => code === 'refused-input' || code === 'bad-packet');
      if (isRefused) throw cannot('set', target, `it cannot hold ${quote(value)}`);
    },
    upload: action((target, file) => {
      const { id } = finder.findUsable(target, 'upload to', (node) => node.kind === 'fileInput');
      return phone.transfers.upload(id, file);
    }),
    move: action((row: string | number, before?: string | number) => {
      const [id = '', next] = [row, before].map((each) =>
        each === undefined ? undefined : finder.movable(String(each)),
      );
      commit(screen);
      screen.send({ type: 'Move', id, before: next });
    }),
    hold: action((target) => {
      const { id } = finder.findUsable(target, 'hold', isButton);
      commit(screen);
      screen.send({ type: 'Hold', id, phase: 'down' });
      putFinger(id);
    }),
    release: action((target) => {
      const node = finder.find(target);
      fingers.get(node.id)?.unsubscribe();
      if (!fingers.delete(node.id)) throw cannot('release', target, 'it is not held');
      if (node.kind === 'pad') edit(screen, node, CENTRE);
      else screen.send({ type: 'Hold', id: node.id, phase: 'up' });
    }),
  };
}
