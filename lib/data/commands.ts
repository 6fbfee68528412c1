// A `run` as data: how it is checked, and how values are put into it.
import { type Data, fieldOf, isData, isList, mustBe, noSuch, type Path, quote } from './faults';
import { kindOf, referenceIn } from './references';
import type { Act, Scope } from './scope';

/** A command with its values in place. */
export interface Command {
  /** A string is for the shell. A list is a program and its arguments. */
  readonly run: string | readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly folder: string;
  readonly timeoutMs: number;
}

const TIMEOUT_MS = 60_000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const SHELL = /(^|[/\\])((ba|da|z|k|c|tc|a|fi)?sh|cmd|powershell|pwsh)(\.exe)?$/i;
const SCRIPT_FOLLOWS = /^(-\w*c\w*|-command|\/[ck])$/i;

const isConstant = (data: unknown): data is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof data);

export function checkDuration(data: Data, name: string, path: Path, { refuse }: Scope): void {
  const ms = data[name];
  if (ms === undefined || (typeof ms === 'number' && ms >= 1 && ms <= MAX_TIMER_MS)) return;
  refuse([...path, name], mustBe(`a number of milliseconds from 1 to ${MAX_TIMER_MS}`, ms));
}

function checkValue(data: unknown, path: Path, scope: Scope): void {
  if (isConstant(data) || referenceIn(data, path, scope)) return;
  const event = fieldOf(data, 'event');
  if (event === undefined)
    scope.refuse(path, mustBe('text, or a value such as { bind: KEY }', data));
  else if (event !== 'value')
    scope.refuse([...path, 'event'], noSuch('part', quote(event), ['value']));
}

/** The place of the first value that a shell in the list would read as its script, or -1. */
function findScript(run: readonly unknown[]): number {
  const shell = run.findIndex((each) => typeof each === 'string' && SHELL.test(each));
  const flag = run.findIndex(
    (each, at) => at > shell && SCRIPT_FOLLOWS.test(`${isConstant(each) && each}`),
  );
  if (shell < 0 || flag < 0) return -1;
  // The shells of Windows join all that follows into the script. Others take one argument.
  const joins = /cmd|powershell|pwsh/i.test(String(run[shell]));
  const isOption = (each: unknown): boolean => typeof each === 'string' && each.startsWith('-');
  const script = run.findIndex(
    (each, at) => at > flag && !(joins ? isConstant(each) : isOption(each)),
  );
  return isConstant(run[script]) ? -1 : script;
}

/** Checks the `run`, `env` and `timeoutMs` of an element or a poll. */
export function checkCommand(data: Data, path: Path, scope: Scope): void {
  const { run, env = {}, quiet = false } = data;
  const { refuse } = scope;
  if (isList(run) && run.length > 0) {
    if (typeof run[0] !== 'string' || run[0] === '')
      refuse([...path, 'run', 0], mustBe('the name of a program, written out', run[0]));
    run.forEach((each, at) => at > 0 && checkValue(each, [...path, 'run', at], scope));
    const script = findScript(run);
    if (script > 0)
      refuse([...path, 'run', script], 'A shell would run this value. Give it through env.');
  } else if (typeof run !== 'string' || run.trim() === '') {
    refuse(
      [...path, 'run'],
      mustBe('a program and its arguments in a list, or text for the shell', run),
    );
  }
  if (!isData(env)) refuse([...path, 'env'], mustBe('values, by the name of their variable', env));
  for (const [name, value] of Object.entries(isData(env) ? env : {})) {
    if (/^[a-z_]\w*$/i.test(name)) checkValue(value, [...path, 'env', name], scope);
    else refuse([...path, 'env', name], 'The name of a variable has only letters, digits and _.');
  }
  if (typeof quiet !== 'boolean') refuse([...path, 'quiet'], mustBe('true or false', quiet));
  checkDuration(data, 'timeoutMs', path, scope);
}

/** Puts the present values into a command that has been checked. Throws if one will not do. */
export function toCommand(data: Data, scope: Scope, act?: Act): Command {
  function textOf(each: unknown): string {
    if (isConstant(each)) return String(each);
    const name = Object.values(each as Data).join();
    const isSubmitted = kindOf(each) === 'field' && act?.event === 'submit';
    const value = isSubmitted
      ? fieldOf(act.value, name)
      : kindOf(each)
        ? referenceIn(each, [], scope)?.value()
        : act?.value;
    if (value === undefined || value === null) throw new Error(`${quote(name)} has no value.`);
    const text = isConstant(value) ? String(value) : JSON.stringify(value);
    if (text.includes('\0')) throw new Error(`${quote(name)} has a NUL character in it.`);
    return text;
  }
  function toArgument(each: unknown, at: number, all: readonly unknown[]): string {
    const text = textOf(each);
    if (isConstant(each) || !text.startsWith('-') || all.slice(0, at).includes('--')) return text;
    throw new Error(`${quote(text)} starts with a dash, so it would be read as an option.`);
  }
  const env = Object.entries(data.env ?? {}).map(([name, each]) => [name, textOf(each)] as const);
  return {
    run: isList(data.run) ? data.run.map(toArgument) : String(data.run),
    env: Object.fromEntries(env),
    folder: scope.folder,
    timeoutMs: Number(data.timeoutMs ?? TIMEOUT_MS),
  };
}
