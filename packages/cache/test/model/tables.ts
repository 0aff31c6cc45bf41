// Tables of a few hundred rows, so that indexes have several runs and columns take each of their forms.
import { Cache } from '@trl/cache';
import Decimal from 'decimal.js';
import fc from 'fast-check';

const upTo = (length) => Array.from({ length }, (_, i) => i);

/** What a field may be filled from. */
const DOMAINS = [
  ['x', 'y', 'xy', '😀', 'e\u0301', null],
  [0, 1, 2, null],
  [0.1, 0.2, 0.3, -0, 0, 1e17, -Infinity, Infinity],
  [true, false, undefined],
  [...upTo(400).map((n) => n / 10 - 5), null, null, null],
  upTo(400).map((n) => `x${n}`),
  [...upTo(9).map((n) => new Date(n)), null],
  [1, 2, 2n, 3n, 3, NaN, null],
  [1, new Decimal(1), new Decimal(2), 2, 3],
  [1, 'x', new Date(1), new Date(NaN), null, true],
  [[1], [1, 2, 1], ['x', null], [], null, 1],
];

export const FIELDS = ['a', 'b', 'c'];

/** Some writes in a row: one domain for each field, so that a later burst may change a column's type half way. */
const burst = fc.record({
  domains: fc.tuple(...FIELDS.map(() => fc.nat(DOMAINS.length - 1))),
  keepsDomains: fc.boolean(),
  count: fc.oneof(fc.nat(8), fc.integer({ min: 200, max: 700 })),
  removes: fc.constantFrom(0, 0.2, 0.9),
  hasNullValues: fc.constantFrom(false, false, true),
  seed: fc.integer({ min: 1, max: 1e6 }),
});

export const bursts = fc.array(burst, { minLength: 1, maxLength: 3 });

/** Gives a function that picks from a list, in a way that the seed fixes. */
export function picker(seed) {
  return (list) => list[(seed = (seed * 48271) % 0x7fffffff) % list.length];
}

/**
 * Applies each burst to a cache and to a twin with no index, and calls `check` after it. The cache gets its indexes
 * before the first burst or after it.
 */
export function underWrites(writes, addIndexes, isIndexedFirst, check) {
  const [cache, twin] = [new Cache(), new Cache()];
  const keys = upTo(600).map((n) => (writes[0].seed % 2 ? n : `k${n}`));
  const shares = upTo(10).map((n) => n / 10);
  if (isIndexedFirst) addIndexes(cache);
  for (const { count, removes, hasNullValues, keepsDomains, seed, domains: own } of writes) {
    const domains = (keepsDomains ? writes[0].domains : own).map((i) => DOMAINS[i]);
    const pick = picker(seed);
    for (let i = 0; i < count; i++) {
      const key = pick(keys);
      const isRemoval = pick(shares) < removes;
      const row = Object.fromEntries(FIELDS.map((field, j) => [field, pick(domains[j])]));
      const value = hasNullValues && pick(shares) === 0 ? null : row;
      for (const each of [cache, twin]) {
        if (isRemoval) each.remove(key);
        else each.put(key, value);
      }
    }
    addIndexes(cache);
    check(cache, twin, (field) => pick(domains[FIELDS.indexOf(field)]), pick);
  }
}

export function check(property, numRuns) {
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: numRuns * Number(process.env.EFFORT ?? 1) });
}
