// Tells what each builder takes, for programs that make elements from data.
import { layoutRules } from './layout';
import { pageRules } from './page';
import type { Rule, Rules } from './rules';
import { rulesByKind } from './widget';

/** What one prop of a builder takes. */
export interface PropRule {
  /**
   * - `constant`: a value, and no Observable.
   * - `bindable`: a value or an Observable.
   * - `history`: an Observable whose emissions add up.
   * - `picture`: a picture or its path, or an Observable of those.
   * - `path`: the path of a file.
   * - `function`: a handler, or another function.
   * - `child`: an element.
   * - `children`: no prop, but the elements that follow the props.
   */
  readonly takes:
    'constant' | 'bindable' | 'history' | 'picture' | 'path' | 'function' | 'child' | 'children';
  /** Ends the sentence "It must be …". */
  readonly expects: string;
}

/** Undefined marks a rule that is for the node alone. */
type Differences = Readonly<Record<string, PropRule | undefined>>;

const takes = (what: PropRule['takes'], expects: string): PropRule => ({ takes: what, expects });
const aFunction = takes('function', 'a function');
const child = takes('child', 'an element');
const container: Differences = { children: takes('children', 'elements') };
const rows: Differences = { items: takes('bindable', 'a list'), key: aFunction, empty: child };
const alwaysSent: Differences = { notify: undefined };
const field: Differences = { commits: undefined, submits: undefined };

/** Where a builder's props differ from its widget's rules, since it reads or sets some itself. */
const DIFFERENCES: Readonly<Record<string, Differences>> = {
  button: { busy: undefined, form: undefined },
  card: container,
  chart: {
    series: takes('history', 'the lines, by name'),
    keep: takes('constant', 'a whole number from 1 to 10000'),
    unit: takes('constant', 'a string'),
    digits: takes('constant', 'a whole number from 0 to 20'),
  },
  colorInput: alwaysSent,
  column: container,
  custom: {
    module: takes('path', 'a string'),
    css: takes('path', 'a string'),
    state: takes('constant', 'values, by key'),
    accepts: aFunction,
    messages: takes('history', 'messages'),
    fallback: child,
  },
  dateInput: field,
  form: {
    error: undefined,
    state: undefined,
    value: takes('bindable', 'values, by key'),
    validate: aFunction,
    onSubmit: aFunction,
    submit: takes('bindable', 'a string or a number'),
  },
  frame: container,
  grid: container,
  image: { image: undefined, source: takes('picture', 'a picture') },
  item: container,
  layout: { header: child, footer: child },
  list: { ...rows, windowed: takes('constant', 'true or false') },
  log: { items: undefined, lines: takes('history', 'lines') },
  menu: container,
  numberInput: { ...field, signed: undefined },
  pad: alwaysSent,
  row: container,
  select: alwaysSent,
  slider: field,
  split: container,
  stack: container,
  table: { ...rows, columns: takes('constant', 'a list'), onSelect: aFunction },
  textInput: field,
  timeInput: field,
};

function toPropRule({ expects, mode }: Rule): PropRule {
  if (expects === aFunction.expects) return aFunction;
  const byMode = { fixed: 'constant', list: 'history', picture: 'picture' } as const;
  return takes(mode ? byMode[mode] : 'bindable', expects);
}

function rulesOf(builder: string): Rules | undefined {
  if (builder === 'layout') return layoutRules;
  return builder === 'page' ? pageRules : rulesByKind.get(builder);
}

/**
 * The props of the builder of that name, or undefined if there is none. `rx-tau run` makes elements
 * from JSON with it.
 *
 * @example
 * ```ts
 * propsOf('slider')?.max; // { takes: 'bindable', expects: 'a finite number' }
 * ```
 */
export function propsOf(builder: string): Readonly<Record<string, PropRule>> | undefined {
  const rules = rulesOf(builder);
  if (!rules) return undefined;
  const all: Differences = {
    id: takes('constant', 'a string'),
    ...Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, toPropRule(rule)])),
    ...DIFFERENCES[builder],
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, rule]) => (rule ? [[name, { ...rule }]] : [])),
  );
}
