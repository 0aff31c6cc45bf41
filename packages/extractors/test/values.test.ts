import { compareValues, valuesEqual } from '@trl/extractors';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

class Point {
  constructor(x) {
    this.x = x;
  }
}

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

function ring(label) {
  const node = { label };
  node.next = node;
  return node;
}

describe('valuesEqual', () => {
  test.each([
    ['null and undefined', null, undefined],
    ['a number and its bigint', 1, 1n],
    ['the two zeros', 0, -0],
    ['NaN and NaN', NaN, NaN],
    ['Dates of one time', new Date(5), new Date(5)],
    ['two invalid Dates', new Date(NaN), new Date(NaN)],
    ['objects with members in another order', { a: 1, b: 2 }, { b: 2, a: 1 }],
    ['a null member and a missing one', { a: 1, b: null }, { a: 1 }],
    ['Sets of objects in another order', new Set([{ a: 1 }, { a: 2 }]), new Set([{ a: 2 }, { a: 1 }])],
    ['Maps with equal object keys', new Map([[[1], 'x']]), new Map([[[1n], 'x']])],
    ['an object without a prototype and a literal', Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
    ['objects with a field named valueOf', { valueOf: 1 }, { valueOf: 1 }],
    ['instances with equal fields', new Point(1), new Point(1)],
    ['equal cycles', ring('a'), ring('a')],
  ])('holds for %s', (_, a, b) => {
    expect([valuesEqual(a, b), valuesEqual(b, a)]).toEqual([true, true]);
  });

  test.each([
    ['a number and its string', 1, '1'],
    ['a number and a boolean', 1, true],
    ['null and zero', null, 0],
    ['strings of neighbouring large integers', '9007199254740992', '9007199254740993'],
    ['a bigint and the double next to it', 9007199254740993n, 9007199254740992],
    ['a Date and its time', new Date(5), 5],
    ['arrays in another order', [1, 2], [2, 1]],
    ['an array and a Set', [1], new Set([1])],
    ['Maps with other values', new Map([[1, 1]]), new Map([[1, 2]])],
    ['an instance and a literal', new Point(1), { x: 1 }],
    ['instances with only private state', new Secret(1), new Secret(1)],
    ['different cycles', ring('a'), ring('b')],
  ])('does not hold for %s', (_, a, b) => {
    expect([valuesEqual(a, b), valuesEqual(b, a)]).toEqual([false, false]);
  });

  test('compares long chains without overflowing the stack', () => {
    const chain = (end) => Array.from({ length: 50_000 }).reduce((next) => ({ next }), end);
    expect([valuesEqual(chain(1), chain(1)), valuesEqual(chain(1), chain(2))]).toEqual([true, false]);
  });
});

describe('compareValues', () => {
  test('orders the kinds, and the values within each', () => {
    const ascending = [
      ...[null, false, true],
      ...[-Infinity, -1n, 0, 0.5, 9007199254740992, 9007199254740993n, Infinity, NaN],
      ...['', '10', '9', 'Z', 'a', '\u{1f600}', '\uffff'],
      ...[new Date(-1), new Date(0), new Date(NaN)],
      ...[[], [9], [9, 1], [10], {}],
    ];
    const signs = ascending.flatMap((a) => ascending.map((b) => Math.sign(compareValues(a, b))));
    expect(signs).toEqual(ascending.flatMap((_, i) => ascending.map((_, j) => Math.sign(i - j))));
  });

  test('is a total order on plain data that ties exactly where valuesEqual holds', () => {
    const leaves = fc.constantFrom(null, undefined, true, 0, -0, 1, 1n, NaN, '', '1', new Date(1), new Date(NaN));
    const data = fc.anything({ values: [leaves], key: fc.constantFrom('a', 'b'), maxDepth: 2, maxKeys: 2 });
    fc.assert(
      fc.property(data, data, data, (a, b, c) => {
        expect(Math.sign(compareValues(a, b)) + Math.sign(compareValues(b, a))).toBe(0);
        expect(compareValues(a, b) === 0).toBe(valuesEqual(a, b));
        const [least, , greatest] = [a, b, c].map((value) => value ?? null).sort(compareValues);
        expect(compareValues(least, greatest)).toBeLessThanOrEqual(0);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
