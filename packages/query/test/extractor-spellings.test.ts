import { Cache } from '@trl/cache';
import { ChainedExtractor, Extractors, ReflectionExtractor, UniversalExtractor } from '@trl/extractors';
import { BetweenFilter, Filters } from '@trl/filters';
import { decodeFilter, encodeFilter } from '@trl/query';
import { expect, test } from 'vitest';

class Person {
  #age;
  constructor(age) {
    this.#age = age;
  }
  getAge() {
    return this.#age;
  }
}

test.each([false, true])("the path 'getAge' calls the accessor (indexed: %s)", (isIndexed) => {
  const cache = new Cache();
  cache.putAll(Array.from({ length: 3000 }, (_, age) => [age, new Person(age)]));
  if (isIndexed) cache.addIndex('getAge', true);
  expect(cache.count(new BetweenFilter('getAge', 20, 40))).toBe(21);
});

test('a field that is named like an accessor is still that field', () => {
  const cache = new Cache();
  cache.addIndex('active');
  cache.put(1, { isActive: true, active: false });
  expect(cache.keySet(Filters.equal('isActive', true))).toEqual([1]);
});

test('a target of 1 is the key, in scans, indexes and on the wire', () => {
  const cache = new Cache();
  cache.putAll(Array.from({ length: 3000 }, (_, id) => [{ id, at: new Date(id) }, { id: -1 }]));
  const byId = new UniversalExtractor('id', null, 1);
  const byTime = Extractors.key('at').andThen(new ReflectionExtractor('getTime'));
  for (const extractor of [byId, byTime]) {
    const filter = Filters.less(extractor, 2);
    expect([cache.count(filter), cache.count(decodeFilter(encodeFilter(filter)))]).toEqual([2, 2]);
  }
  const ofDate = new ReflectionExtractor('getTime', null, 1);
  expect(ofDate.extractFromEntry({ key: new Date(5), value: new Date(7) })).toBe(5);
  expect(decodeFilter(encodeFilter(Filters.equal(ofDate, 5))).evaluateEntry({ key: new Date(5), value: 1 })).toBe(true);
  expect([byId.equals(Extractors.key('id')), byId.equals(Extractors.extract('id'))]).toEqual([true, false]);
  expect(String(byId)).toBe('key().id');
  expect(() => new UniversalExtractor('id', null, 2)).toThrow(/0 for the value or 1 for the key/);
});

test('a chain takes two extractors', () => {
  const chain = new ChainedExtractor(new UniversalExtractor('a'), 'b');
  expect([chain.extract({ a: { b: 1 } }), chain.equals(Extractors.extract('a.b'))]).toEqual([1, true]);
});
