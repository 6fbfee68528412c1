// What a program writes: one JSON object a line.
import { type AlarmOptions, propsOf, type Tone } from '..';
import {
  checkVersion,
  type Data,
  type Fault,
  isData,
  isList,
  isTooDeep,
  MAX_DEPTH,
  messageOf,
  mustBe,
  nearest,
  noSuch,
  type Refuse,
  refuseOthers,
  TOO_DEEP,
} from './faults';
import { parseJson } from './json';
import { MAX_KEYS } from './keys';
import { OWNER, type Panel } from './panel';
import { tryLayout } from './trial';

/** A verb checks its part of a line, and gives what to do if the whole line is right. */
type Verb = (
  line: Data,
  panel: Panel,
  refuse: Refuse,
  faults: readonly Fault[],
) => (() => void) | void;

function write(how: 'set' | 'append'): Verb {
  return ({ [how]: values }, { keys }, refuse) => {
    if (!isData(values)) return refuse([how], mustBe('values by key, as in {"temp": 21}', values));
    for (const name in values) {
      if (keys.hasRoomFor(name)) keys.get(name);
      else return refuse([how, name], `A panel has at most ${MAX_KEYS} keys.`);
    }
    return () => {
      for (const name in values) {
        const [key, value] = [keys.get(name), values[name]];
        if (how === 'append' && isList(value)) for (const each of value) key.set(each, how);
        else key.set(value, how);
      }
    };
  };
}

const show: Verb = ({ show: data, role = OWNER }, panel, refuse) => {
  const roles = [OWNER, ...panel.roles];
  if (typeof role !== 'string') return refuse(['role'], mustBe('the name of a role', role));
  if (!roles.includes(role))
    return refuse(['role'], `${noSuch('role', role, roles)} The flag --role adds one.`);
  const { plan, faults } = tryLayout(data, ['show'], { folder: process.cwd() });
  for (const { path, message } of faults) refuse(path, message);
  return () => panel.show(role, plan);
};

const TONES = propsOf('label')?.tone?.expects.match(/(?<=")\w+(?=")/g) ?? [];

const toast: Verb = ({ toast: note, tone, to }, panel, refuse) => {
  if (typeof note !== 'string' && typeof note !== 'number')
    return refuse(['toast'], mustBe('text', note));
  if (tone !== undefined && !TONES.some((each) => each === tone))
    return refuse(
      ['tone'],
      typeof tone === 'string' ? noSuch('tone', tone, TONES) : mustBe('a tone', tone),
    );
  if (to !== undefined && typeof to !== 'number')
    return refuse(['to'], mustBe('the number of a connection', to));
  return () => panel.toast(String(note), tone as Tone | undefined, to);
};

const alarm: Verb = ({ alarm: name, note, goTo, roles }, panel, refuse, faults) => {
  if (typeof name !== 'string') return refuse(['alarm'], mustBe('a name', name));
  if (typeof note !== 'string' && note !== null)
    return refuse(['note'], mustBe('text to raise the alarm, or null to clear it', note));
  // Adding the alarm checks its options, and fixes them. So this is the last check of a line.
  if (faults.length > 0) return;
  try {
    const note$ = panel.alarm(name, { goTo, roles } as AlarmOptions);
    return () => note$.next(note);
  } catch (error) {
    return refuse(['alarm'], messageOf(error));
  }
};

const version: Verb = (line, _, refuse) => checkVersion(line.version, refuse);

/** In the order in which they act, if a line has several. Each has the keys that may go with it. */
const VERBS = new Map<string, [Verb, ...string[]]>([
  ['version', [version]],
  ['set', [write('set')]],
  ['append', [write('append')]],
  ['show', [show, 'role']],
  ['toast', [toast, 'tone', 'to']],
  ['alarm', [alarm, 'note', 'goTo', 'roles']],
]);
const VERB_NAMES = [...VERBS.keys()];

const ONE_A_LINE = 'Each object must be whole on one line, with no list around it.';

function explain(text: string, error: unknown): string {
  const hint = /^\{\s*'/.test(text)
    ? ' JSON has double quotes; in Python, print json.dumps(line).'
    : text.trimEnd().endsWith('}')
      ? ''
      : ` ${ONE_A_LINE}`;
  return `It is not JSON: ${messageOf(error)}.${hint}`;
}

/** Tells a line for us from JSON that a program prints for others, which may well have a version. */
export function isMeantForUs(text: string): boolean {
  const verbs = VERB_NAMES.filter((name) => name !== 'version');
  const [, first] = /^\{\s*["']?(\w{1,20})/.exec(text) ?? [];
  if (first !== undefined && nearest(first, verbs)) return true;
  try {
    const line = parseJson(text) as Data;
    return verbs.some((verb) => verb in line) || /^\{\s*"version"\s*:\s*\d+\s*}$/.test(text);
  } catch {
    return false;
  }
}

const STRAY_VERB = new RegExp(`^\\s*(\\[\\s*\\{\\s*)?"(${VERB_NAMES.slice(1).join('|')})"\\s*:`);

/** Refuses text that looks like a piece of a line for us, as in JSON that was printed with an indent. */
export const checkText = (text: string): Fault[] =>
  STRAY_VERB.test(text) ? [{ path: [], message: ONE_A_LINE }] : [];

/** Does what a line says, or gives its faults and does nothing. */
export function obey(text: string, panel: Panel): Fault[] {
  let line: unknown;
  try {
    line = parseJson(text);
  } catch (error) {
    return [{ path: [], message: explain(text, error) }];
  }
  if (!isData(line)) return [{ path: [], message: mustBe('an object', line) }];
  if (text.length > 2 * MAX_DEPTH && isTooDeep(line)) return [{ path: [], message: TOO_DEEP }];

  const faults: Fault[] = [];
  const refuse: Refuse = (path, message) => void faults.push({ path, message });
  const verbs = [...VERBS].filter(([name]) => name in line).map(([, verb]) => verb);
  refuseOthers(line, [...VERB_NAMES, ...verbs.flatMap(([, ...others]) => others)], [], refuse);
  const deeds = verbs.map(([verb]) => verb(line, panel, refuse, faults));
  if (faults.length === 0) for (const deed of deeds) deed?.();
  return faults;
}
