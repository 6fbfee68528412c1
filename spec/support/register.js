// Lets a process load TypeScript. Types are checked elsewhere.
require('ts-node').register({ transpileOnly: true, transpiler: require.resolve('./transpiler') });
