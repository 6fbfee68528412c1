// How a fault in data is found and told.

/** The way to a value, by keys and indices. */
export type Path = readonly (string | number)[];

export interface Fault {
  readonly path: Path;
  readonly message: string;
}

export type Refuse = (path: Path, message: string) => void;
export type Data = Readonly<Record<string, unknown>>;

export const isData = (input: unknown): input is Data =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

export const isList = (input: unknown): input is readonly unknown[] => Array.isArray(input);

export const fieldOf = (input: unknown, name: string): unknown =>
  isData(input) && Object.hasOwn(input, name) ? input[name] : undefined;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

const QUOTED_LENGTH = 60;

export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
}

/** Such as `show[2].children[0].max`. */
export const formatPath = (path: Path): string =>
  path
    .map((step) => (/^[a-z_]\w{0,59}$/i.test(`${step}`) ? `.${step}` : `[${quote(step)}]`))
    .join('')
    .replace(/^\./, '');

export const formatFault = ({ path, message }: Fault): string =>
  path.length > 0 ? `${formatPath(path)}: ${message}` : message;

/** How many letters must be added, dropped, changed or swapped. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, at) => at)];
  const cost = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = cost(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = isSwap ? cost(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(cost(i - 1, j) + 1, cost(i, j - 1) + 1, change, swap);
    }
  }
  return cost(a.length, b.length);
}

const plain = (name: string): string =>
  name.slice(0, QUOTED_LENGTH).toLowerCase().replace(/[-_ ]/g, '');

/** The name that was most likely meant, if one is near. */
export function nearest(wrong: string, names: readonly string[]): string | undefined {
  const [best] = names
    .map((name) => ({ name, cost: distance(plain(wrong), plain(name)) }))
    .sort((a, b) => a.cost - b.cost);
  return best && best.cost <= Math.max(1, best.name.length / 3) ? best.name : undefined;
}

/** Says that there is no such name, and gives the nearest or else all of them. */
export function noSuch(what: string, wrong: string, names: readonly string[]): string {
  const meant = nearest(wrong, names);
  const help = meant ? `Did you mean ${quote(meant)}?` : `The choices are ${names.join(', ')}.`;
  return `There is no ${what} ${quote(wrong)}. ${help}`;
}

export function refuseOthers(
  data: Data,
  names: readonly string[],
  path: Path,
  refuse: Refuse,
): void {
  for (const name of Object.keys(data))
    if (!names.includes(name)) refuse([...path, name], noSuch('key', name, names));
}

export const mustBe = (expected: string, found: unknown): string =>
  `It must be ${expected}, not ${quote(found)}.`;

/** The version of the lines and of the file. */
export const VERSION = 1;

export function checkVersion(version: unknown, refuse: Refuse): void {
  if (version === undefined || version === VERSION) return;
  refuse(['version'], `This release knows only version ${VERSION}, not ${quote(version)}.`);
}

/** Leaves room for a layout as deep as a server allows, at two levels for each element. */
export const MAX_DEPTH = 150;
export const TOO_DEEP = `It is nested more than ${MAX_DEPTH} deep.`;

export const isTooDeep = (input: unknown, room = MAX_DEPTH): boolean =>
  typeof input === 'object' &&
  input !== null &&
  (room === 0 || Object.values(input).some((each) => isTooDeep(each, room - 1)));
