// What the core needs to know of each kind of node. The compiler asks for a row for each new kind.
import type { Kind, LayoutNode } from './nodes';

export interface Traits {
  /** It takes a `ButtonClick`. */
  readonly isClicked?: true;
  /** Its value is typed. */
  readonly isField?: true;
  /** It has an id even if nothing in it is bound. */
  readonly isNamed?: true;
  /** It has no box of its own, and does not count against `limits.layoutElements`. */
  readonly isBoxless?: true;
  /** Its children may be taller than the screen, so a TAU page that starts with it scrolls. */
  readonly scrolls?: true;
  /** It may show a picture or an icon. */
  readonly isPictured?: true;
}

const TRAITS: Record<Kind, Traits> = {
  bars: {},
  button: { isClicked: true, isPictured: true },
  card: { scrolls: true, isPictured: true },
  chart: {},
  checkbox: {},
  colorInput: {},
  column: {},
  custom: { isNamed: true },
  dateInput: { isField: true },
  dialog: { isNamed: true, scrolls: true },
  fileInput: {},
  form: { scrolls: true },
  frame: {},
  gauge: {},
  grid: { scrolls: true },
  group: { isNamed: true, isBoxless: true },
  image: { isPictured: true },
  item: { scrolls: true, isClicked: true, isNamed: true, isPictured: true },
  label: { isPictured: true },
  list: { scrolls: true },
  log: {},
  menu: { isPictured: true },
  movable: { isNamed: true },
  numberInput: { isField: true },
  pad: {},
  page: { isBoxless: true, isPictured: true },
  progress: {},
  readout: {},
  row: {},
  select: {},
  series: {},
  slider: {},
  space: {},
  split: {},
  stack: { scrolls: true },
  state: {},
  table: { scrolls: true },
  tableCell: {},
  tableHead: { isClicked: true },
  tableRow: { isClicked: true },
  textInput: { isField: true },
  timeInput: { isField: true },
  toggle: {},
};

/** A client may be sent a kind that it does not know, which has no traits. */
export const traitsOf = ({ kind }: LayoutNode): Traits => TRAITS[kind] ?? {};
