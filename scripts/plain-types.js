// Writes out the types that io-ts derives from codecs, so that the API report shows what a user sees.
const { writeFileSync } = require('node:fs');
const ts = require('typescript');

const isDerived = (node) => ts.isTypeReferenceNode(node) && node.typeName.getText() === 't.TypeOf';

function derivedIn(node) {
  const found = [];
  const visit = (each) => void (isDerived(each) ? found.push(each) : each.forEachChild(visit));
  visit(node);
  return found;
}

function createWriter(checker) {
  /** A type that has a name in the library keeps it. A node holds nodes, so it could not be written out. */
  function nameOf({ aliasSymbol, aliasTypeArguments, symbol }) {
    const named = aliasSymbol ?? (symbol?.flags & ts.SymbolFlags.Interface ? symbol : undefined);
    const path = named?.declarations[0].getSourceFile().fileName;
    if (!path || aliasTypeArguments || /^(Readonly)?Array$/.test(named.name)) return undefined;
    if (path.includes('/node_modules/')) return named.name;
    return `import('${path.replace(/\.d\.ts$/, '.js')}').${named.name}`;
  }

  function writeField(field) {
    const isOptional = field.flags & ts.SymbolFlags.Optional;
    const type = checker.getTypeOfSymbol(field);
    const members = isOptional && type.isUnion() ? type.types : [type];
    const isNamed = nameOf(checker.getNonNullableType(type));
    const own = members.filter(({ flags }) => !(isOptional && flags & ts.TypeFlags.Undefined));
    return `${field.name}${isOptional ? '?' : ''}: ${isOptional && isNamed ? isNamed : writeAll(own)}`;
  }

  const writeAll = (types, separator = ' | ') =>
    types
      .map((type) => write(type))
      .join(separator)
      .replace('false | true', 'boolean');

  function write(type, isTop = false) {
    const name = !isTop && nameOf(type);
    if (name) return name;
    if (type.isUnion()) return writeAll(type.types, isTop ? '\n    | ' : ' | ');
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return checker.typeToString(type);
    if (checker.isTupleType(type)) return `[${writeAll(checker.getTypeArguments(type), ', ')}]`;
    if (checker.isArrayType(type))
      return `${type.symbol.name}<${writeAll(checker.getTypeArguments(type))}>`;
    const fields = checker.getPropertiesOfType(type).map(writeField);
    const values = type.getStringIndexType();
    return `{ ${[...fields, ...(values ? [`[key: string]: ${write(values)}`] : [])].join('; ')} }`;
  }
  return write;
}

/** Rewrites the declaration files that `entry` leads to. */
function writePlainTypes(entry, compilerOptions) {
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, '.');
  const program = ts.createProgram([entry], options);
  const checker = program.getTypeChecker();
  const write = createWriter(checker);
  for (const file of program.getSourceFiles()) {
    const derived = file.fileName.includes('/node_modules/') ? [] : derivedIn(file);
    let { text } = file;
    for (const node of derived.reverse()) {
      const plain = write(checker.getTypeFromTypeNode(node), true);
      text = `${text.slice(0, node.getStart())}(${plain})${text.slice(node.end)}`;
    }
    if (derived.length > 0) writeFileSync(file.fileName, text);
  }
}

module.exports = { writePlainTypes };
