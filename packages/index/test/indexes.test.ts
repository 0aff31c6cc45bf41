import { ConditionalIndex, NO_VALUE, SimpleMapIndex } from '@trl/index';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const listing = (index) => Array.from(index.contents, ([value, keys]) => [value, [...keys].sort((a, b) => a - b)]);

function filled(index, values) {
  values.forEach((value, key) => index.insert({ key, value }));
  return index;
}

test('the forward and the inverse index agree with a Map, while postings grow and shrink through every form', () => {
  const burst = fc.record({ from: fc.nat(3000), count: fc.nat(600), step: fc.constantFrom(1, 70), value: fc.nat(4) });
  fc.assert(
    fc.property(fc.array(burst, { maxLength: 12 }), (bursts) => {
      const index = new SimpleMapIndex('n', true);
      const model = new Map();
      for (const { from, count, step, value } of bursts) {
        for (let key = from; key < from + count * step; key += step) {
          if (value === 0) index.delete({ key });
          else index.update({ key, value: { n: value } });
          model.set(key, value);
        }
      }
      const keysOf = (value) => [...model.keys()].filter((key) => model.get(key) === value).sort((a, b) => a - b);
      const expected = [1, 2, 3, 4].map((value) => [value, keysOf(value)]).filter(([, keys]) => keys.length > 0);
      expect(listing(index)).toEqual(expected);
      expect([...model].filter(([key, value]) => index.get(key) !== (value || NO_VALUE))).toEqual([]);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('null is a value, and an unknown key has none', () => {
  const index = filled(new SimpleMapIndex('n'), [{}]);
  expect([index.get(0), index.get(1)]).toEqual([null, NO_VALUE]);
  expect(index.contents.get(undefined).has(0)).toBe(true);
});

test('contents follow the natural order, or the comparator', () => {
  const values = [{ s: 'b' }, { s: 'C' }, { s: 'a' }];
  const { compare } = new Intl.Collator('en');
  expect([...filled(new SimpleMapIndex('s', true), values).contents.keys()]).toEqual(['C', 'a', 'b']);
  expect([...filled(new SimpleMapIndex('s', true, compare), values).contents.keys()]).toEqual(['a', 'b', 'C']);
});

test('arrays and Sets are indexed by element', () => {
  const index = filled(new SimpleMapIndex('tags', true), [{ tags: ['a', 'b', 'a'] }, { tags: new Set(['b']) }]);
  expect(listing(index)).toEqual([
    ['a', [0]],
    ['b', [0, 1]],
  ]);
});

test('an index remembers what it extracted, so a value changed in place leaves nothing behind', () => {
  const values = [{ x: new Date(1) }, { x: ['a'] }, { x: new Set(['a']) }, { x: { a: 1 } }];
  const index = filled(new SimpleMapIndex('x', true), values);
  values[0].x.setTime(2);
  values[1].x[0] = 'b';
  values[2].x.clear();
  values[3].x.a = 2;
  values.forEach((value, key) => index.delete({ key, value }));
  expect([index.contents.size, index.units]).toEqual([0, 0]);
});

test('an index is partial for as long as its extractor throws on some entry', () => {
  const index = filled(new SimpleMapIndex((value) => value.a.b), [{ a: { b: 1 } }, {}]);
  expect([index.partial, index.get(1)]).toEqual([true, NO_VALUE]);
  index.update({ key: 1, value: { a: { b: 2 } } });
  expect([index.partial, index.get(1)]).toEqual([false, 2]);
});

test('a conditional index holds the entries that pass, as they come and go', () => {
  const isOdd = { evaluateEntry: ({ value }) => value.n % 2 === 1 };
  const index = filled(new ConditionalIndex(isOdd, 'n', true), [{ n: 1 }, { n: 2 }]);
  expect(listing(index)).toEqual([[1, [0]]]);
  filled(index, [{ n: 4 }, { n: 3 }]);
  expect(listing(index)).toEqual([[3, [1]]]);
});

test('indexes are equal when they index the same thing in the same way', () => {
  const index = new SimpleMapIndex('age', true);
  const others = [
    new SimpleMapIndex('getAge()', true),
    new SimpleMapIndex('age'),
    new ConditionalIndex({ evaluateEntry: () => true }, 'age', true),
  ];
  expect(others.map((other) => index.equals(other))).toEqual([true, false, false]);
});

test('the verbose description lists the contents, with control characters escaped', () => {
  const index = filled(new SimpleMapIndex('s'), [{ s: '\u001b[31m' }]);
  expect(index.toString()).toMatch(/^SimpleMapIndex on s: unordered, 1 values, \d+ bytes$/);
  expect(index.toString(true).split('\n')[1]).toBe('  "\\u001b[31m": 0');
});

test.each([false, true])('the keys of a value have just the keys that they list, ordered: %s', (isOrdered) => {
  const held = [1, 1n, [1, 2], new Set([2, null]), null, [[1, 2]], { a: 1 }, [{ a: 1n }], new Map([[1, 2]]), NaN];
  const index = filled(
    new SimpleMapIndex((row) => row.n, isOrdered),
    held.map((n) => ({ n })),
  );
  const everyKey = [...held.keys(), 99];
  expect(index.contents.size).toBe(7);
  for (const keys of index.contents.values()) {
    expect(everyKey.filter((key) => keys.has(key))).toEqual([...keys].sort((a, b) => a - b));
  }
});
