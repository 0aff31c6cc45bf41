import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The entry points that each package's source may import. */
const allowedImports = {
  terms: [],
  extractors: [],
  index: ['extractors'],
  filters: ['extractors', 'index'],
  cache: ['terms', 'extractors', 'index', 'filters'],
  query: ['terms', 'extractors', 'index', 'filters', 'cache'],
  redis: ['terms', 'extractors', 'filters', 'cache'],
  postgres: ['cache'],
  cli: ['terms', 'cache', 'cache/node', 'query'],
};
const nodeOnly = ['packages/{cli,postgres,redis}/src/**', 'packages/cache/src/node.ts', 'packages/cache/src/node/**'];

const boundaries = Object.entries(allowedImports).map(([name, allowed]) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(trl-cache|@trl/(?!(${allowed.join('|')})$))`,
            message: `@trl/${name} may import only: ${allowed.join(', ') || 'nothing'}.`,
          },
        ],
      },
    ],
  },
}));

/** The parts of `cache/src`, from the ground up. Each may import only those before it. */
const cacheLayers = [
  'store',
  'lifetime',
  'writing',
  'sorting',
  'paging',
  'aggregation',
  'advice',
  'reading',
  'watching',
  'loading',
  'snapshots',
  'stats.ts',
  'cache.ts',
  'node',
].map((part) => `./packages/cache/src/${part}`);

const layering = {
  files: ['packages/cache/src/**'],
  rules: {
    'import-x/no-restricted-paths': [
      'error',
      {
        basePath: import.meta.dirname,
        zones: cacheLayers.slice(0, -1).map((target, level) => ({
          target,
          from: cacheLayers.slice(level + 1),
          message: 'Imports in cache/src run one way: see cacheLayers in eslint.config.js.',
        })),
      },
    ],
  },
};

export default defineConfig(
  globalIgnores(['**/dist/', '.build/', 'benchmarks/results/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.js'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-relative-packages': 'error',
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['packages/*/src/**'], ignores: nodeOnly, rules: { 'import-x/no-nodejs-modules': 'error' } },
  { files: ['docs/examples/service/page/**'], languageOptions: { globals: globals.browser } },
  // It measures the example, with the tests' Postgres.
  { files: ['benchmarks/src/endpoint/**'], rules: { 'import-x/no-relative-packages': 'off' } },
  boundaries,
  layering,
);
