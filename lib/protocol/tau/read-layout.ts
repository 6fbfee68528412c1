// Reshapes TAU's layout JSON into our tree. Values are left for the tree's codec to check.
import * as t from 'io-ts';
import { quote } from '../errors';
import { toHex } from '../colors';
import { TAU_VERSION } from './write-layout';

type Json = Record<string, unknown>;

/** Deep enough for any real layout, and shallow enough for every function that recurses on one. */
const MAX_DEPTH = 256;

function object(input: unknown, what: string): Json {
  if (t.UnknownRecord.is(input)) return input;
  throw new Error(`${what} is ${quote(input)}, not an object`);
}

function list(input: unknown, what: string): unknown[] {
  if (t.UnknownArray.is(input)) return input;
  throw new Error(`${what} is ${quote(input)}, not a list`);
}

const withoutUnset = (json: Json): Json =>
  Object.fromEntries(Object.entries(json).filter(([, value]) => value !== undefined));

function readColor(input: unknown): string | undefined {
  if (input === undefined) return undefined;
  const { r, g, b } = object(object(input, 'a background').params, "a background's params");
  return toHex([r, g, b]);
}

function readBound(input: unknown, inclusive: string, exclusive: string): Json {
  if (input === undefined) return {};
  const { value, isInclusive } = object(input, 'a bound');
  return { [isInclusive ? inclusive : exclusive]: value };
}

function readInput(body: Json): Json {
  const common = {
    enabled: body.isEnabled ?? true,
    notify: body.notifyServerAboutModifications ?? true,
  };
  if (body.booleanInputObject) {
    const { initialValue = false, text = '' } = object(body.booleanInputObject, 'a checkbox');
    return { kind: 'checkbox', ...common, value: initialValue, note: text };
  }
  if (body.textInputObject) {
    const { initialValue = '', stringLengthLimit } = object(body.textInputObject, 'a text input');
    return { kind: 'textInput', ...common, value: initialValue, maxLength: stringLengthLimit };
  }
  const numeric = object(body.numericInputObject, 'an input');
  return {
    kind: 'numberInput',
    ...common,
    value: numeric.initialValue ?? 0,
    integer: !numeric.floatPoint,
    signed: numeric.signed ?? true,
    ...readBound(numeric.lowerBound, 'min', 'above'),
    ...readBound(numeric.upperBound, 'max', 'below'),
  };
}

function readContainer(body: Json, child: (input: unknown) => Json): Json {
  const { splitDirection } = body;
  if (splitDirection !== 'horizontal' && splitDirection !== 'vertical') {
    throw new Error(`splitDirection is ${quote(splitDirection)}, not "horizontal" or "vertical"`);
  }
  const direction = splitDirection === 'horizontal' ? 'column' : 'row';
  if (body.EvenlySplitCollection) {
    const { subregions } = object(body.EvenlySplitCollection, 'a container');
    return { kind: direction, children: list(subregions, 'subregions').map(child) };
  }
  const pair = object(body.UnevenlySplitPair, 'a container');
  const children = [pair.firstSubregion, pair.secondSubregion].map(child);
  return { kind: 'split', direction, ratio: pair.splitRatio, children };
}

const READERS: Record<string, (body: Json, child: (input: unknown) => Json) => Json> = {
  TextBoxObject: ({ text = '' }) => ({ kind: 'label', note: text }),
  ButtonObject: (body) => ({
    kind: 'button',
    note: body.text ?? '',
    enabled: body.isEnabled ?? true,
    reports: body.informServerAboutValues,
    goTo: body.switchLayoutOnClick,
    background: readColor(body.background),
    pressedBackground: readColor(body.pressedDownBackground),
    image: body.imageID,
  }),
  ClientInputObject: readInput,
  ImageBoxObject: ({ displayedImage }) => ({ kind: 'image', image: displayedImage }),
  VoidSpaceObject: () => ({ kind: 'space' }),
  FrameAround: ({ wrapped }, child) => ({ kind: 'frame', children: [child(wrapped)] }),
  ContainerObject: readContainer,
};

function readNode(input: unknown, depth: number): Json {
  if (depth > MAX_DEPTH) throw new Error(`the layout is more than ${MAX_DEPTH} deep`);
  const json = object(input, 'an element');
  const [key, read] = Object.entries(READERS).find(([name]) => name in json) ?? [];
  if (!key || !read) throw new Error(`the element ${quote(json)} is of no known kind`);
  const node = read(object(json[key], key), (child) => readNode(child, depth + 1));
  return withoutUnset({ id: json.id ?? '', ...node });
}

/** Throws if the text does not have the shape of a layout. */
export function readLayout(text: string): unknown {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw new Error(`the layout ${quote(text)} is not JSON`);
  }
  const json = object(parsed, 'the layout');
  return withoutUnset({
    version: json.version === TAU_VERSION ? undefined : json.version,
    id: json.id,
    title: json.title,
    start: json.startLayoutID,
    height: json.defaultLayoutHeight,
    images: json.images,
    pages: list(json.layouts, 'layouts').map((input) => {
      const { layoutID = '', layoutHeight, layoutData } = object(input, 'a page');
      return withoutUnset({ id: layoutID, height: layoutHeight, root: readNode(layoutData, 1) });
    }),
  });
}
