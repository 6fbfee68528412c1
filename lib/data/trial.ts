// A trial builds a layout once, without a client, to find its faults before any client is shown it.
import { label } from '..';
import { type Fault, formatFault, type Path } from './faults';
import { Keys } from './keys';
import { toLayout } from './layouts';
import type { Findings, Origin, Scope } from './scope';
import { checkPaths } from './values';

/** A layout as data, which has had its trial. */
export interface Plan {
  readonly data: unknown;
  readonly path: Path;
  readonly origin: Origin;
  readonly findings: Findings;
}

interface Trial {
  readonly scope: Scope & { readonly findings: Findings };
  /** Each fault so far, once. */
  readonly faults: () => Fault[];
}

export function startTrial(origin: Origin): Trial {
  const found = new Map<string, Fault>();
  const scope: Trial['scope'] = {
    ...origin,
    findings: { bound: new Map(), inputs: new Set(), links: [], paths: new Map() },
    keys: new Keys(),
    refuse: (path, message) => void found.set(formatFault({ path, message }), { path, message }),
    tell: () => {},
    saveFile: () => Promise.resolve(''),
    run: () => Promise.resolve(undefined),
    devices: () => label(''),
  };
  return { scope, faults: () => [...found.values()] };
}

export function tryLayout(
  data: unknown,
  path: Path,
  origin: Origin,
): { plan: Plan; faults: Fault[] } {
  const { scope, faults } = startTrial(origin);
  toLayout(data, path, scope);
  checkPaths(scope);
  return { plan: { data, path, origin, findings: scope.findings }, faults: faults() };
}
