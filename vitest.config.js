import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));
const engine = 'packages/{terms,extractors,index,filters,cache,query}/test/**/*.test.ts';
/** The engine's tests that depend on, or change, what a whole process shares: its timers, or immer's settings. */
const processWide = ['packages/cache/test/{admission,lifetime,live,loads,metrics,mirror}.test.ts'];

export default defineConfig({
  resolve: {
    alias: [
      { find: '@trl/cache/node', replacement: `${packages}/cache/src/node.ts` },
      { find: /^@trl\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^trl-cache$/, replacement: `${packages}/trl-cache/src/index.ts` },
      { find: /^trl-cache\/(\w+)$/, replacement: `${packages}/trl-cache/src/$1.ts` },
    ],
  },
  test: {
    projects: [
      {
        extends: true,
        // These share a worker's modules, since loading them for each file would take longer than most of the tests.
        test: {
          name: 'engine',
          include: [engine],
          exclude: processWide,
          isolate: false,
          provide: { generatesCode: true },
        },
      },
      {
        extends: true,
        test: {
          name: 'isolated',
          include: ['packages/{cli,postgres,redis,trl-cache}/test/**/*.test.ts', ...processWide],
        },
      },
      {
        extends: true,
        test: {
          name: 'no code generation',
          include: ['packages/cache/test/queries.model.test.ts'],
          execArgv: ['--disallow-code-generation-from-strings'],
          provide: { generatesCode: false },
        },
      },
    ],
    // The default is one worker on two cores, and the tests of servers spend much of their time waiting.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Generous, because a timeout here only catches a hang: speed is for the benchmarks to judge.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
