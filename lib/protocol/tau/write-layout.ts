// Keys are written in the order that the Android app has always been sent them.
// JSON.stringify leaves out those that are undefined.
import type { LayoutNode, LayoutTree, NodeOf } from '../nodes';
import { toRgb } from '../colors';
import { notInTau } from './text';

export const TAU_VERSION = 6;

/** TAU names the dividing line, so its "horizontal" is a column. */
const DIVIDER = { column: 'horizontal', row: 'vertical' } as const;

function background(color: string | undefined): object | undefined {
  if (color === undefined) return undefined;
  const [r, g, b] = toRgb(color);
  return { bgType: 'monocolor', params: { r, g, b } };
}

function bound(inclusive?: number, exclusive?: number): object | undefined {
  const value = inclusive ?? exclusive;
  return value === undefined ? undefined : { value, isInclusive: inclusive !== undefined };
}

const input = (node: NodeOf<'checkbox' | 'textInput' | 'numberInput'>, body: object): object => ({
  ClientInputObject: {
    notifyServerAboutModifications: node.notify,
    isEnabled: node.enabled,
    ...body,
  },
});

function writeBody(node: LayoutNode): object {
  const children = node.children?.map(writeNode) ?? [];
  switch (node.kind) {
    case 'label':
      return { TextBoxObject: { text: node.note } };
    case 'button':
      return {
        ButtonObject: {
          text: node.note,
          isEnabled: node.enabled,
          informServerAboutValues: node.reports,
          switchLayoutOnClick: node.goTo,
          background: background(node.background),
          pressedDownBackground: background(node.pressedBackground),
          imageID: node.image,
        },
      };
    case 'checkbox':
      return input(node, { booleanInputObject: { initialValue: node.value, text: node.note } });
    case 'textInput':
      return input(node, {
        textInputObject: { initialValue: node.value, stringLengthLimit: node.maxLength },
      });
    case 'numberInput':
      return input(node, {
        numericInputObject: {
          initialValue: node.value,
          floatPoint: !node.integer,
          signed: node.signed,
          lowerBound: bound(node.min, node.above),
          upperBound: bound(node.max, node.below),
        },
      });
    case 'image':
      return { ImageBoxObject: { displayedImage: node.image } };
    case 'space':
      return { VoidSpaceObject: {} };
    case 'frame':
      return { FrameAround: { wrapped: children[0] } };
    case 'column':
    case 'row':
      return {
        ContainerObject: {
          splitDirection: DIVIDER[node.kind],
          EvenlySplitCollection: { subregions: children },
        },
      };
    case 'split':
      return {
        ContainerObject: {
          splitDirection: DIVIDER[node.direction],
          UnevenlySplitPair: {
            splitRatio: node.ratio,
            firstSubregion: children[0],
            secondSubregion: children[1],
          },
        },
      };
    default:
      throw notInTau(`a ${node.kind}`);
  }
}

const writeNode = (node: LayoutNode): object => ({ id: node.id, ...writeBody(node) });

/** One line of TAU's layout JSON. */
export function writeLayout(layout: LayoutTree): string {
  const json = JSON.stringify({
    version: layout.version ?? TAU_VERSION,
    startLayoutID: layout.start,
    defaultLayoutHeight: layout.height,
    title: layout.title,
    id: layout.id,
    images: layout.images,
    layouts: layout.pages.map(({ id, height, root }) => ({
      layoutID: id,
      layoutHeight: height,
      layoutData: writeNode(root),
    })),
  });
  // JSON has escapes of its own, so here the word can be hidden without changing the text.
  return json.replaceAll('CommandEnd', 'Command\\u0045nd');
}
