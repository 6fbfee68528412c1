// The compiler says which builders and props there are. Each must have a way to be written as data.
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { BUILDERS } from '../../lib/data/builders';
import { ROOT } from '../support/program';

/** What data cannot say, and why. */
const EXCUSED = {
  'form.validate': "It is a function. The inputs' own rules hold, and a command can fail.",
  'custom.accepts': 'It holds functions. A widget may set a bound key to any JSON of its type.',
};

/** What stands in data for the arguments that follow the props. */
const FURTHER = ['children', 'pages', 'row'];

/** Each builder that the package exports: the names of its props, and whether more may follow them. */
function declaredBuilders() {
  const entry = join(ROOT, 'lib/index.ts');
  const program = ts.createProgram([entry], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(entry)),
  );
  const common = checker.getDeclaredTypeOfSymbol(
    exported.find(({ name }) => name === 'CommonProps'),
  );
  const isMade = (type) => ['widget', 'root', 'pages'].some((name) => type.getProperty(name));
  const partsOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);
  const namesIn = (type) =>
    partsOf(type)
      .filter((part) => part.flags & ts.TypeFlags.Object && !part.getProperty('subscribe'))
      .flatMap((part) => part.getProperties())
      .filter((prop) => !(checker.getTypeOfSymbol(prop).flags & ts.TypeFlags.Undefined))
      .map(({ name }) => name);

  return exported.flatMap((symbol) => {
    const type = checker.getTypeOfSymbol(symbol);
    const calls = type.getCallSignatures().filter((call) => isMade(call.getReturnType()));
    if (calls.length === 0) return [];
    const isContainer = type.symbol.name === 'ContainerBuilder';
    const firsts = isContainer
      ? [common, ...checker.getTypeArguments(type)]
      : calls.map(({ parameters }) => checker.getTypeOfSymbol(parameters[0]));
    const takesServer = firsts[0].symbol?.name === 'Server';
    const hasMore =
      isContainer || calls.some(({ parameters: [, next] }) => next && next.name !== 'none');
    return [
      {
        type: symbol.name,
        props: takesServer ? [] : [...new Set(firsts.flatMap(namesIn))],
        hasMore,
      },
    ];
  });
}

describe('data', () => {
  let declared;
  before(function () {
    this.timeout(120_000);
    declared = declaredBuilders();
  });

  it('has every builder', () => {
    expect([...BUILDERS.keys()]).to.have.members(declared.map(({ type }) => type));
  });

  it('has every prop that is not excused', () => {
    const missing = declared.flatMap(({ type, props }) =>
      props.filter((name) => !BUILDERS.get(type)?.props.has(name)).map((name) => `${type}.${name}`),
    );
    expect(missing, 'see lib/layout/props-of.ts').to.have.members(Object.keys(EXCUSED));
  });

  it('has no prop that is for the library alone', () => {
    const extra = declared.flatMap(({ type, props }) =>
      [...(BUILDERS.get(type)?.props ?? [])]
        .filter(
          ([name, { takes }]) => !props.includes(name) && !['own', 'children'].includes(takes),
        )
        .map(([name]) => `${type}.${name}`),
    );
    expect(extra, 'see lib/layout/props-of.ts').to.deep.equal([]);
  });

  it('has children for the builders that take some, and for no others', () => {
    for (const { type, hasMore } of declared)
      expect(
        FURTHER.some((name) => BUILDERS.get(type)?.props.has(name)),
        type,
      ).to.equal(hasMore);
  });
});
