// The builders that rx-tau exports, and how each is written as data.
import * as tau from '..';
import { isHandler, RUNS } from './handlers';

/** `own` is for what the builder takes in another form, such as a function that makes a row. */
export interface Prop {
  readonly takes: tau.PropRule['takes'] | 'own';
  readonly expects: string;
}

export interface Builder {
  readonly build: (...args: unknown[]) => unknown;
  readonly props: ReadonlyMap<string, Prop>;
}

const own = (expects: string): Prop => ({ takes: 'own', expects });
const key = own("the name of the items' field that tells them apart");

/** What data has in place of a builder's functions and further arguments. */
const IN_PLACE: Readonly<Record<string, Readonly<Record<string, Prop>>>> = {
  layout: { pages: own('pages') },
  page: { children: own('elements'), items: own('a list'), key },
  list: { key, row: own('an element') },
  table: { key, columns: own('columns') },
  form: { children: own('elements') },
};

const COMMAND_PROPS = {
  run: own('a command'),
  env: own('values, by the name of their variable'),
  timeoutMs: own('a number above 0'),
  quiet: own('true or false'),
};

function describe([type, build]: [string, unknown]): [string, Builder][] {
  const rules = tau.propsOf(type);
  if (!rules || typeof build !== 'function') return [];
  const props = new Map<string, Prop>([
    ...Object.entries(rules).filter(([name, { takes }]) => takes !== 'function' || isHandler(name)),
    ...Object.entries({ ...IN_PLACE[type], ...(RUNS[type] && COMMAND_PROPS) }),
  ]);
  return [[type, { build: build as Builder['build'], props }]];
}

export const BUILDERS: ReadonlyMap<string, Builder> = new Map([
  ...Object.entries(tau).flatMap(describe),
  // `devices` takes the server and no props, so it is built by `scope.devices`.
  ['devices', { build: (_, make) => (make as () => unknown)(), props: new Map() }],
]);
