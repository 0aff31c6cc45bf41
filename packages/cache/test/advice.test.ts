import { inspect } from 'node:util';
import { Aggregators, Cache } from '@trl/cache';
import { Extractors, UniversalExtractor, orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { expect, test, vi } from 'vitest';

function flights() {
  const cache = new Cache();
  for (let n = 0; n < 3000; n++) {
    const row = { origin: `o${n % 40}`, gate: n % 7, delay: (n * 37) % 1000, name: `flight ${n}`, "it's.odd": n % 50 };
    cache.put(n, { ...row, legs: [{ to: `o${n % 90}` }] });
  }
  return cache;
}

const adviceOf = (cache) => cache.adviseIndexes().map(String);
const origin = Filters.equal('origin', 'o7');

test.each([
  [(cache) => cache.count(origin), ["addIndex('origin')"]],
  [(cache) => cache.count(Filters.greater('delay', 900)), ["addIndex('delay', { ordered: true })"]],
  [(cache) => cache.count(Filters.search('name', '123')), ["addIndex('name', { text: true })"]],
  [(cache) => cache.page(null, { size: 5, order: 'delay' }), ["addIndex('delay', { ordered: true })"]],
  [(cache) => cache.page(null, { size: 5 }), ['addIndex(Extractors.key(), { ordered: true })']],
  [
    (cache) => cache.page(origin, { size: 5, order: orderBy('delay', 'desc') }),
    ["addIndex(['origin', 'delay'], { ordered: true })"],
  ],
  [(cache) => cache.count(origin.or(Filters.equal('gate', 9))), ["addIndex('origin')", "addIndex('gate')"]],
  [
    (cache) => cache.count(Filters.some('legs', Filters.equal('to', 'o3'))),
    ["addIndex(Extractors.each('legs', 'to'))"],
  ],
  [(cache) => cache.aggregate(null, Aggregators.groupBy('gate', Aggregators.count())), ["addIndex('gate')"]],
  [
    (cache) => cache.count(Filters.equal(new UniversalExtractor("it's.odd"), 3)),
    ["addIndex(new UniversalExtractor('it\\'s.odd'))"],
  ],
])('%s is advised %j, and nothing more once that is taken', (query, expected) => {
  const cache = flights();
  query(cache);
  expect([adviceOf(cache), cache.indexes.size]).toEqual([expected, 0]);
  for (const { extractor, options } of cache.adviseIndexes()) cache.addIndex(extractor, options);
  query(cache);
  expect(adviceOf(cache)).toEqual([]);
});

test('the index that spares most comes first, and one index serves every need of its field', () => {
  const cache = flights();
  cache.count(origin);
  for (let i = 0; i < 3; i++) cache.count(Filters.like('name', `%${i}77%`));
  cache.page(null, { size: 5, order: 'name' });
  expect(inspect(cache.adviseIndexes())).toBe(
    "[ addIndex('name', { ordered: true, text: true }), addIndex('origin') ]",
  );
});

test('an index that has to change says so, and keeps its options', () => {
  const cache = flights();
  cache.addIndex('name', { unique: true });
  cache.count(Filters.search('name', '123'));
  expect(cache.adviseIndexes()).toMatchObject([{ replaces: true, options: { text: true, unique: true } }]);
  expect(adviceOf(cache)[0]).toContain("after removeIndex('name')");
});

test("a user's functions are neither advised nor called again", () => {
  const cache = flights();
  const read = vi.fn((row) => row.gate);
  cache.count(Filters.equal(read, 3));
  cache.count(Filters.some('legs', Filters.predicate(read)));
  cache.count(Filters.equal(Extractors.extract(new UniversalExtractor('at()', ['secret'])), 3));
  expect([adviceOf(cache), read.mock.calls.length]).toEqual([[], 6000]);
});

test('a long run of queries is sampled without losing its proportions', () => {
  const cache = flights();
  for (let i = 0; i < 120; i++) cache.count(Filters.equal('gate', 9));
  for (let i = 0; i < 600; i++) cache.count(origin);
  expect(adviceOf(cache)).toEqual(["addIndex('origin')", "addIndex('gate')"]);
});
