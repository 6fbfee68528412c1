// A transpiler for ts-node that keeps its results on disk. The specs start dozens of processes, and
// this takes each one's start from 4 s to under 1.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');

const folder = join(__dirname, '../../node_modules/.cache/specs');

exports.create = ({ service: { config } }) => ({
  transpile(code, { fileName }) {
    const key = JSON.stringify([ts.version, config.options, fileName, code]);
    const file = join(folder, createHash('sha256').update(key).digest('hex'));
    if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
    const options = { fileName, compilerOptions: config.options, reportDiagnostics: true };
    const result = ts.transpileModule(code, options);
    if (result.diagnostics.length > 0) return result;
    // Another process may be reading it.
    const draft = `${file}.${process.pid}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, JSON.stringify(result));
    renameSync(draft, file);
    return result;
  },
});
