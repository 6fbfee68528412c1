// Compares the public API with its report in api/, so that no change to it goes unseen.
// With --write, it rewrites the report.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { writePlainTypes } = require('./plain-types');

const root = join(__dirname, '..');

/** The three entry points as one module, so that a type that they share is listed once. */
const EVERYTHING = `
  import * as store from './store';
  import * as testing from './testing';
  export * from './index';
  export { store, testing };`;

function declare(folder) {
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', join(root, 'lib/tsconfig.build.json')];
  const flags = ['--emitDeclarationOnly', '--noCheck', '--outDir', folder];
  execFileSync(process.execPath, [...tsc, ...flags], { stdio: 'inherit' });
  const entry = join(folder, 'everything.d.ts');
  writeFileSync(entry, EVERYTHING);
  return entry;
}

function extract(folder, isWriting) {
  const entry = declare(folder);
  const compilerOptions = { module: 'nodenext', types: ['node'], skipLibCheck: true, strict: true };
  writePlainTypes(entry, compilerOptions);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: 'rx-tau',
        reportFolder: join(root, 'api'),
        reportTempFolder: folder,
        // A type that is not exported still shapes the ones that are.
        includeForgottenExports: true,
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: isWriting,
    printApiReportDiff: !isWriting,
    messageCallback(message) {
      message.handled = message.logLevel !== 'error' && !/report-diff/.test(message.messageId);
    },
  });
}

// Inside the project, so that the declarations find their dependencies.
const folder = mkdtempSync(join(root, '.api-'));
try {
  if (!extract(folder, process.argv.includes('--write')).succeeded) {
    console.error(
      'The public API differs from its report. If that is meant, and breaks no released program,\n' +
        'run "npm run api:write" and commit api/.',
    );
    process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
