import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './program';

/** Type-checks some modules as a user's project would, with `rx-tau` standing for lib/. */
export function compile(sources) {
  const files = new Map(
    Object.entries(sources).map(([name, text]) => [
      join(ROOT, `${name}.ts`),
      `${text}\nexport {};`,
    ]),
  );
  const paths = {
    'rx-tau': [join(ROOT, 'lib/index.ts')],
    'rx-tau/*': [join(ROOT, 'lib/*/index.ts')],
  };
  const json = {
    strict: true,
    target: 'es2023',
    module: 'preserve',
    lib: ['es2023'],
    types: ['node', 'mocha'],
    skipLibCheck: true,
    paths,
  };
  const { options } = ts.convertCompilerOptionsFromJson(json, ROOT);
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (file) => files.get(file) ?? readFile(file);
  host.fileExists = (file) => files.has(file) || fileExists(file);
  const program = ts.createProgram([...files.keys()], options, host);
  const diagnostics = [...files.keys()].flatMap((file) => {
    const source = program.getSourceFile(file);
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  });
  return {
    errors: diagnostics.map((each) => ts.formatDiagnostic(each, host)),
    instantiations: program.getInstantiationCount(),
  };
}
