import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each folder of lib/, and the other folders that it may import. */
const layers = {
  protocol: [],
  time: [],
  streams: [],
  disk: ['protocol'],
  picture: ['protocol'],
  layout: ['protocol', 'picture'],
  scene: ['protocol', 'streams', 'time', 'picture', 'layout'],
  plain: ['protocol', 'time', 'layout', 'scene'],
  dialect: ['protocol', 'streams', 'picture', 'layout', 'scene'],
  connection: ['protocol', 'streams', 'time', 'picture', 'layout', 'scene', 'dialect'],
  transport: ['protocol', 'streams', 'time', 'connection'],
  server: [
    'protocol',
    'time',
    'disk',
    'layout',
    'scene',
    'plain',
    'dialect',
    'connection',
    'transport',
    'store',
  ],
  client: ['protocol', 'time'],
  browser: ['protocol', 'client'],
  testing: ['protocol', 'streams', 'time', 'layout', 'scene', 'dialect', 'connection', 'client'],
  store: ['protocol', 'time', 'disk'],
  history: ['protocol', 'layout', 'store'],
  // It imports lib/index.ts alone, so it can do only what a user's program can.
  data: [],
  cli: [
    ...['protocol', 'disk', 'picture', 'layout', 'connection', 'transport', 'server'],
    ...['client', 'store', 'data'],
  ],
};
const bannedPackages = { protocol: 'node:|rxjs|ws$', client: 'node:|ws$', browser: 'node:|ws$' };

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const others = Object.keys(layers).filter((name) => name !== folder && !allowed.includes(name));
  const packages = bannedPackages[folder] ? `|^(${bannedPackages[folder]})` : '';
  const pattern = {
    regex: `^(\\.\\./)+(${others.join('|')})(/|$)${packages}`,
    message: `lib/${folder} may not depend on this; see docs/architecture.md.`,
  };
  return {
    files: [`lib/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

const noCircles = {
  files: ['lib/**/*.ts'],
  plugins: { 'import-x': importX },
  settings: {
    'import-x/extensions': ['.ts'],
    'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js'] })],
  },
  rules: {
    'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
    'import-x/no-self-import': 'error',
  },
};

export default defineConfig(
  { ignores: ['dist', 'docs/api', '.api-*'] },
  js.configs.recommended,
  { files: ['**/*.js', '**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['{lib,demos,bench}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['{spec,scripts}/**/*.ts'], extends: [ts.configs.recommended] },
  layerRules,
  noCircles,
);
