import {
  ChainedExtractor,
  Extractors,
  MultiExtractor,
  ReflectionExtractor,
  UniversalExtractor,
  orderBy,
} from '@trl/extractors';
import { describe, expect, test } from 'vitest';

class Person {
  name = 'Ada';
  get initial() {
    return 'A';
  }
  getAge() {
    return 36;
  }
  isActive() {
    return true;
  }
  getAddress() {
    return { getCity: () => 'London' };
  }
  plus(a, b) {
    return a + b;
  }
  total() {
    return 7;
  }
}

const person = new Person();

describe('a UniversalExtractor', () => {
  test.each([
    ['name', 'Ada'],
    ['initial', 'A'],
    ['age', 36],
    ['active', true],
    ['getName()', 'Ada'],
    ['total()', 7],
    ['missing', null],
    ['total', null],
    ['constructor', null],
    ['toString', null],
    ['__proto__', null],
  ])('reads %s as %s', (name, value) => {
    expect(new UniversalExtractor(name).extract(person)).toBe(value);
  });

  test('reads the keys of a Map, and not its properties', () => {
    const map = new Map([['age', 5]]);
    expect(['age', 'size'].map((name) => new UniversalExtractor(name).extract(map))).toEqual([5, null]);
  });

  test('takes a dot, and own fields with reserved names, as ordinary', () => {
    const data = JSON.parse('{ "a.b": 1, "__proto__": 2, "constructor": 3 }');
    expect(Object.keys(data).map((name) => new UniversalExtractor(name).extract(data))).toEqual([1, 2, 3]);
  });

  test('passes arguments to a method, and refuses them for a property', () => {
    expect(new UniversalExtractor('plus()', [1, 2]).extract(person)).toBe(3);
    expect(() => new UniversalExtractor('plus', [1, 2])).toThrow(TypeError);
  });
});

test('a ReflectionExtractor calls exactly its method, and names one that is missing', () => {
  expect(new ReflectionExtractor('getAge').extract(person)).toBe(36);
  expect(() => new ReflectionExtractor('getName').extract(person)).toThrow(/getName/);
});

test('a chain runs from left to right, and stops at null', () => {
  expect(new ChainedExtractor('getAddress.getCity').extract(person)).toBe('London');
  expect(Extractors.extract('address').andThen('city').extract(person)).toBe('London');
  expect(Extractors.extract('city').compose('address').extract(person)).toBe('London');
  expect(Extractors.chained('missing', (value) => value.length).extract(person)).toBe(null);
});

test('key and tuple extractors read from the entry', () => {
  const entry = { key: { region: 'eu' }, value: person };
  expect(Extractors.key().extractFromEntry(entry)).toBe(entry.key);
  expect(Extractors.extract('region').fromKey().extractFromEntry(entry)).toBe('eu');
  expect(new MultiExtractor(['age', Extractors.key('region')]).extractFromEntry(entry)).toEqual([36, 'eu']);
});

test.each([
  new UniversalExtractor('age'),
  new ReflectionExtractor('getAge'),
  Extractors.identity(),
  Extractors.extract((value) => value.age),
  Extractors.multi('a', 'b'),
])('%s is immutable, and gives null for a null target', (extractor) => {
  expect([extractor.extract(null), extractor.extract(undefined)]).toEqual([null, null]);
  expect(Object.isFrozen(extractor)).toBe(true);
});

test('extractors are equal when they have the same canonical name and target', () => {
  const age = new UniversalExtractor('age');
  const read = (value) => value.age;
  expect([age.canonicalName, new ChainedExtractor('getAddress.getCity').canonicalName]).toEqual([
    'age',
    'address.city',
  ]);
  expect(age.equals(new ReflectionExtractor('getAge'))).toBe(true);
  expect(Extractors.key('age').equals(age.fromKey())).toBe(true);
  expect(Extractors.extract(read).equals(Extractors.extract(read))).toBe(true);

  expect(age.equals(age.fromKey())).toBe(false);
  expect(new UniversalExtractor('a.b').equals(Extractors.extract('a.b'))).toBe(false);
  expect(new UniversalExtractor('plus()', [1]).equals(new UniversalExtractor('plus()', [2]))).toBe(false);
  expect(Extractors.extract(read).equals(Extractors.extract((value) => value.age))).toBe(false);
});

test('what is no extractor or direction is refused', () => {
  expect(() => Extractors.extract(5)).toThrow(/Expected a path, an extractor or a function, but got 5/);
  expect(() => Extractors.extract('a..b')).toThrow(/empty name/);
  expect(() => orderBy('a', 'down')).toThrow(/'asc' or 'desc'/);
});

test('arguments and steps that are not in an array are refused', () => {
  expect(() => new UniversalExtractor('startsWith()', 'ab')).toThrow('an array of arguments');
  expect(() => new ReflectionExtractor('at', 1)).toThrow('an array of arguments');
  expect(() => new ChainedExtractor(new UniversalExtractor('a'))).toThrow('an array of extractors');
});
