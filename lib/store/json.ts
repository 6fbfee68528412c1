/** Whether two JSON texts differ in spelling at most. `undefined` stands for no value. */
export function sameJson(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined || a === b) return a === b;
  return JSON.stringify(JSON.parse(a)) === JSON.stringify(JSON.parse(b));
}

function describeNonJson(value: unknown, isOptional: boolean): string | undefined {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return undefined;
    case 'number':
      return Number.isFinite(value) ? undefined : String(value);
    case 'undefined':
      return isOptional ? undefined : 'undefined';
    case 'object': {
      if (value === null || Array.isArray(value)) return undefined;
      const prototype = Object.getPrototypeOf(value) as object | null;
      // Not compared with Object.prototype, of which every vm context has its own.
      const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
      return isPlain ? undefined : `an instance of ${value.constructor.name}`;
    }
    default:
      return `a ${typeof value}`;
  }
}

/** Like `JSON.stringify`, but throws for what that would turn into something else. */
export const toJson = (root: unknown): string =>
  JSON.stringify(root, function (this: Record<string, unknown>, key: string) {
    // The replacer's second argument has been through toJSON, which hides a Date.
    const value = this[key];
    const problem = describeNonJson(value, root !== undefined && !Array.isArray(this));
    if (problem) throw new TypeError(`JSON cannot carry ${problem}`);
    return value;
  });

/** Splits a valid JSON object into its names and the text of their values, as spelled. */
export function membersOf(object: string): [name: string, text: string][] {
  const members: [string, string][] = [];
  let [depth, start, colon] = [0, object.indexOf('{') + 1, -1];
  for (let at = start; at < object.length; at++) {
    const character = object.charAt(at);
    if (character === '"') {
      for (at++; object[at] !== '"'; at++) if (object[at] === '\\') at++;
    } else if (depth > 0 || '{['.includes(character)) {
      if ('{['.includes(character)) depth++;
      if ('}]'.includes(character)) depth--;
    } else if (character === ':') {
      colon = at;
    } else if (',}'.includes(character) && colon > start) {
      const name = JSON.parse(object.slice(start, colon)) as string;
      members.push([name, object.slice(colon + 1, at).trim()]);
      start = at + 1;
    }
  }
  return members;
}
