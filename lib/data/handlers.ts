// A handler cannot be written as data, so each one tells the program of an event.
import type { UploadedFile } from '..';
import { type Data, fieldOf, mustBe, type Path } from './faults';
import { kindOf, referenceIn } from './references';
import type { Act, Scope } from './scope';

/** For each element that may have a `run`, the handler that starts it. */
export const RUNS: Readonly<Record<string, string>> = {
  button: 'onClick',
  toggle: 'onChange',
  form: 'onSubmit',
};

export const isHandler = (name: string): boolean => /^on[A-Z]/.test(name);

/** Other handlers change how an element looks or acts, so the data must ask for them. */
const isOnByDefault = (type: string, name: string): boolean =>
  RUNS[type] === name || ['onChange', 'onFile', 'onMessage'].includes(name);

function detailsOf(name: string, [first, second]: readonly unknown[]): Data {
  if (name === 'onSelect') return { row: second };
  return name === 'onMove' ? { row: first, before: second ?? null } : { value: first };
}

/** Makes the handler `name` of an element, or gives undefined if it is to have none. */
export function toHandler(
  element: Data,
  name: string,
  path: Path,
  scope: Scope,
): ((...args: unknown[]) => unknown) | undefined {
  const type = String(element.type);
  const isWanted = element[name] ?? isOnByDefault(type, name);
  if (typeof isWanted !== 'boolean')
    return void scope.refuse([...path, name], mustBe('true, to ask for its event', isWanted));
  if (!isWanted) return undefined;

  const isValueEvent = name === 'onChange' || name === 'onSubmit';
  const source = isValueEvent ? kindOf(element.value) : undefined;
  const runs = scope.mayRun && element.run !== undefined && RUNS[type] === name;
  // A draft is the client's own until it is submitted.
  if (source === 'field' && name === 'onChange' && !runs) return undefined;
  const bound =
    source === 'bind' ? referenceIn(element.value, [...path, 'value'], scope) : undefined;
  if (bound) scope.findings?.inputs.add(bound.name);

  const note = [fieldOf(element, 'note')].find((each) => typeof each === 'string');
  const about = {
    event: name.slice(2).toLowerCase(),
    id: element.id ?? (bound ? undefined : note),
    key: bound?.name,
    row: scope.row?.keys.at(-1),
  };

  async function takeFile(file: UploadedFile): Promise<void> {
    scope.tell({ ...about, path: await scope.saveFile(file), file: file.name, size: file.size });
  }

  function finish(act: Act): void {
    if (type === 'form') bound?.key?.value$.next(act.value);
    scope.tell(act);
  }

  async function run(act: Act): Promise<void> {
    const failure = await scope.run(element, scope, act);
    if (failure === undefined) return finish(act);
    if (type === 'form') throw new Error(failure);
    if (bound?.value() === act.value) bound?.key?.value$.next(!act.value);
  }

  return (...args) => {
    if (name === 'onFile') return takeFile(args[0] as UploadedFile);
    const act = { ...about, ...detailsOf(name, args) };
    return runs ? run(act) : finish(act);
  };
}
