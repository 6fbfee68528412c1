// What a panel's file holds, once it has been parsed.
import { checkCommand, checkDuration } from './commands';
import {
  checkVersion,
  type Data,
  type Fault,
  isData,
  isList,
  mustBe,
  nearest,
  noSuch,
  type Path,
  quote,
  refuseOthers,
} from './faults';
import { OWNER } from './panel';
import { READINGS } from './readings';
import type { Origin, Scope } from './scope';
import { type Plan, startTrial, tryLayout } from './trial';

export interface Document {
  readonly name?: string;
  readonly origin: Origin;
  readonly state: Data;
  readonly polls: ReadonlyMap<string, Data>;
  /** The layout of each role that has one. */
  readonly plans: ReadonlyMap<string, Plan>;
  /** Besides the owner. */
  readonly roles: readonly string[];
  /** The keys that outlast a restart. */
  readonly keep: readonly string[];
}

const DOCUMENT_KEYS = ['$schema', 'version', 'name', 'state', 'keep', 'poll', 'show', 'roles'];
const POLL_KEYS = ['run', 'env', 'read', 'everyMs', 'timeoutMs', 'alarm'];

function mapAt(data: Data, name: string, expected: string, { refuse }: Scope): Data {
  const found = data[name] ?? {};
  if (isData(found)) return found;
  refuse([name], mustBe(expected, found));
  return {};
}

function readPoll(poll: unknown, path: Path, scope: Scope): Data {
  if (!isData(poll)) {
    scope.refuse(path, mustBe('a poll, such as { run: [uptime] }', poll));
    return {};
  }
  refuseOthers(poll, POLL_KEYS, path, scope.refuse);
  checkCommand(poll, path, scope);
  checkDuration(poll, 'everyMs', path, scope);
  const { read = 'text', alarm } = poll;
  if (alarm !== undefined && (typeof alarm !== 'string' || !/^.{1,100}$/.test(alarm)))
    scope.refuse([...path, 'alarm'], mustBe('a name of up to 100 characters', alarm));
  else if (alarm && read !== 'text')
    scope.refuse([...path, 'alarm'], 'An alarm needs a poll that reads text.');
  if (typeof read !== 'string') scope.refuse([...path, 'read'], mustBe('a way to read', read));
  else if (!READINGS.has(read))
    scope.refuse([...path, 'read'], noSuch('way to read', read, [...READINGS.keys()]));
  return poll;
}

function readKeep(keep: unknown, { refuse }: Scope): readonly string[] {
  if (isList(keep) && keep.every((each) => typeof each === 'string')) return keep;
  refuse(['keep'], mustBe('a list of keys', keep));
  return [];
}

/** For a panel with no program: the keys that it binds and nothing sets, which may be misspelt. */
export function findUnset({ plans, state, polls, keep }: Document): Fault[] {
  const findings = Array.from(plans.values(), (plan) => plan.findings);
  const set = [
    ...Object.keys(state),
    ...polls.keys(),
    ...keep,
    ...findings.flatMap(({ inputs }) => [...inputs]),
  ];
  const unset = findings.flatMap(({ bound }) => [...bound]).filter(([name]) => !set.includes(name));
  return unset.map(([name, path]) => {
    const meant = nearest(name, set);
    return {
      path,
      message: `Nothing sets the key ${quote(name)}.${meant ? ` Did you mean ${quote(meant)}?` : ''}`,
    };
  });
}

/** The document may be used only if there is no fault. */
export function readDocument(
  given: unknown,
  origin: Origin,
): { document: Document; faults: Fault[] } {
  const { scope, faults } = startTrial(origin);
  const { refuse } = scope;
  const data = isData(given) ? given : {};
  if (!isData(given)) refuse([], mustBe('a panel, with keys such as name, state and show', given));
  refuseOthers(data, DOCUMENT_KEYS, [], refuse);
  checkVersion(data.version, refuse);
  const name = typeof data.name === 'string' && data.name.trim() ? data.name : undefined;
  if ((data.name ?? undefined) !== name) refuse(['name'], mustBe('text', data.name));

  const state = mapAt(data, 'state', 'values, by key', scope);
  const keep = readKeep(data.keep ?? [], scope);
  const polls = new Map<string, Data>();
  for (const [key, poll] of Object.entries(mapAt(data, 'poll', 'polls, by key', scope)))
    polls.set(key, readPoll(poll, ['poll', key], scope));

  const plans = new Map<string, Plan>();
  function plan(role: string, layout: unknown, path: Path): void {
    if (layout === undefined || layout === null) return;
    const trial = tryLayout(layout, path, origin);
    for (const fault of trial.faults) refuse(fault.path, fault.message);
    plans.set(role, trial.plan);
  }
  plan(OWNER, data.show, ['show']);
  const roles = mapAt(data, 'roles', 'layouts, by role', scope);
  for (const [role, layout] of Object.entries(roles)) {
    if (role === OWNER) refuse(['roles', role], "The owner's layout goes under show.");
    else plan(role, layout, ['roles', role]);
  }
  const document = { name, origin, state, keep, polls, plans, roles: Object.keys(roles) };
  return { document, faults: faults() };
}
