// The JSON Schema of a panel's file, with which an editor completes and checks it.
import { type Builder, BUILDERS, type Prop } from './builders';
import { type Data, VERSION } from './faults';
import { READINGS } from './readings';
import { REFERENCES } from './references';

const ref = (name: string): Data => ({ $ref: `#/definitions/${name}` });
const listOf = (items: Data): Data => ({ type: 'array', items });
const mapOf = (values: Data): Data => ({ type: 'object', additionalProperties: values });
const objectOf = (properties: Data, required: string[] = []): Data => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

const [STRING, FLAG] = [{ type: 'string' }, { type: 'boolean' }];
const DURATION = { type: 'number', minimum: 1 };
const SCALAR = { type: ['string', 'number', 'boolean'] };
const BY_SENTENCE: Readonly<Record<string, Data>> = {
  'true or false': FLAG,
  'a string': STRING,
  'a string or a number': { type: ['string', 'number'] },
  'a string or a finite number': { type: ['string', 'number'] },
  'a number': { type: 'number' },
  'a finite number': { type: 'number' },
  'a number above 0': { type: 'number', exclusiveMinimum: 0 },
  'a list': { type: 'array' },
};

/** Reads a rule's own sentence. One that it does not know is left to `rx-tau check`. */
function constantOf(expects: string): Data {
  const [, words] = /^one of ("[^"]*"(?:, "[^"]*")*)$/.exec(expects) ?? [];
  if (words) return { enum: JSON.parse(`[${words}]`) as unknown };
  const [, min, max] = /^a whole number from (\d+) to (\d+)$/.exec(expects) ?? [];
  if (max) return { type: 'integer', minimum: Number(min), maximum: Number(max) };
  return BY_SENTENCE[expects] ?? {};
}

const COMMAND = {
  run: { anyOf: [STRING, { ...listOf(ref('argument')), minItems: 1 }] },
  env: mapOf(ref('argument')),
  timeoutMs: DURATION,
};

const OWN: Readonly<Record<string, Data>> = {
  ...COMMAND,
  quiet: FLAG,
  key: STRING,
  items: { anyOf: [{ type: 'array' }, ref('reference')] },
  pages: listOf(ref('page')),
  columns: listOf({ type: 'object', properties: { cell: ref('child') }, required: ['cell'] }),
};

function schemaOf(name: string, { takes, expects }: Prop): Data {
  const description = `It must be ${takes === 'function' ? 'true, to ask for its event' : expects}.`;
  if (takes === 'function') return { description, ...FLAG };
  if (['own', 'child', 'children'].includes(takes))
    return { description, allOf: [OWN[name] ?? ref('child')] };
  const constant = takes === 'picture' ? STRING : constantOf(expects);
  return { description, anyOf: [constant, ref('reference'), { type: 'null' }] };
}

function definitionOf([type, { props }]: [string, Builder]): [string, Data] {
  const properties = Array.from(props, ([name, prop]) => [name, schemaOf(name, prop)] as const);
  return [type, objectOf({ type: { const: type }, ...Object.fromEntries(properties) })];
}

export function panelSchema(): Data {
  const types = [...BUILDERS.keys()].filter((type) => type !== 'page');
  const element = {
    type: 'object',
    required: ['type'],
    properties: { type: { enum: types } },
    allOf: types.map((type) => ({
      if: { properties: { type: { const: type } }, required: ['type'] },
      then: ref(type),
    })),
  };
  const poll = {
    ...COMMAND,
    read: { enum: [...READINGS.keys()] },
    everyMs: DURATION,
    alarm: STRING,
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A panel for rx-tau run',
    ...objectOf({
      $schema: STRING,
      version: { const: VERSION },
      name: STRING,
      state: { description: 'Starting values, by key.', type: 'object' },
      keep: { description: 'The keys that outlast a restart.', ...listOf(STRING) },
      poll: { description: 'Commands whose output sets a key.', ...mapOf(objectOf(poll, ['run'])) },
      show: ref('child'),
      roles: { description: 'The layouts of roles besides the owner.', ...mapOf(ref('child')) },
    }),
    definitions: {
      reference: { anyOf: REFERENCES.map((kind) => objectOf({ [kind]: STRING }, [kind])) },
      argument: {
        anyOf: [SCALAR, ref('reference'), objectOf({ event: { const: 'value' } }, ['event'])],
      },
      child: {
        anyOf: [
          { type: ['string', 'number', 'null'] },
          ref('reference'),
          listOf(ref('child')),
          element,
        ],
      },
      ...Object.fromEntries(Array.from(BUILDERS, definitionOf)),
    },
  };
}
