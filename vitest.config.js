import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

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
        test: { name: 'all', include: ['packages/*/test/**/*.test.ts'], provide: { generatesCode: true } },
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
