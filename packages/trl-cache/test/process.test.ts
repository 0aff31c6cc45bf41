import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { root } from './project.js';

/** What a program that uses the built package prints before it exits by itself. */
function outputOf(program) {
  const code = `import { Cache } from 'trl-cache'; ${program}`;
  const options = { cwd: root, encoding: 'utf8', timeout: 60_000 };
  return execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', code], options).trim();
}

test('a process that holds a cache with a ttl exits by itself', () => {
  const program = 'globalThis.cache = new Cache({ ttl: 2 ** 32 }); cache.put(1, 1); console.log(cache.size);';
  expect(outputOf(program)).toBe('1');
});

test('expiry does not keep an unused cache from being collected', () => {
  const program = `
    const value = (() => {
      const cache = new Cache({ ttl: 1e6 });
      cache.put(1, {});
      return new WeakRef(cache.get(1));
    })();
    await new Promise(setImmediate);
    gc();
    console.log(value.deref());`;
  expect(outputOf(program)).toBe('undefined');
});

test('the memory of 100,000 expired entries comes back', () => {
  const program = `
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    let now = 0;
    const cache = new Cache({ ttl: 1, maxEntries: 1e6, clock: () => now });
    cache.addIndex('n', true);
    cache.addIndex('text');
    const before = used();
    for (let n = 0; n < 100_000; n++) cache.put(n % 2 ? n : 'key ' + n, { n, text: 'value ' + n });
    const full = used();
    now = 1;
    console.log(JSON.stringify([cache.size, (used() - before) / (full - before), cache.size]));`;
  const [size, shareLeft] = JSON.parse(outputOf(program));
  expect(size).toBe(0);
  expect(shareLeft).toBeLessThan(0.05);
});
