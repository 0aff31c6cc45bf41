import { readFileSync } from 'node:fs';
import { deserialize, deserializeGenerally, LimitError, NameAndTypeMappings } from '@trl/terms';
import { SerializationError, serialize } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorOf, graphs, listing, mappings, Money, mutated, outcomeOf, Point, seeded, trees } from './arbitraries.js';

const read = (text, options) => deserialize(text, { mappings, ...options });
const chain = (length, body) =>
  `root: a0;${Array.from({ length }, (_, i) => `a${i} => ${body(`a${i + 1}`)};`).join('')}a${length} => 1;`;

test('text of format version 1 still opens', () => {
  const { ring, ...value } = read(readFileSync(new URL('fixtures/values-v1.trl', import.meta.url), 'utf8'));
  expect(value).toStrictEqual({
    text: 'tab\t "quoted" \\ é \ud800',
    numbers: [0, -0, 1.5, 1e-7, 1e21, 5n, 9007199254740993n],
    constants: [true, false, null, undefined, NaN, Infinity, -Infinity],
    when: new Date('2020-10-13'),
    pattern: /a+/i,
    lookup: new Map(['k', 2].map((key) => [key, [1, 2]])),
    tags: new Set(['a', 'b']),
    raw: Uint8Array.of(0, 1, 255),
    rows: [1, 2].map((id) => ({ id, name: 'ab'[id - 1] })),
    'US Gross': 7,
    price: new Money(250, 'NZD'),
  });
  expect(ring.next).toBe(ring);
  expect(value.lookup.get('k')).toBe(value.lookup.get(2));
});

test('the direct path reads what the general path reads, and damaged text gives only our own errors', () => {
  const texts = fc
    .tuple(fc.oneof(trees, graphs), fc.boolean())
    .map(([value, shapes]) => serialize(value, { mappings, shapes }));
  const summary = ({ result, error }) => (error ? String(error) : listing(result));
  const property = fc.property(mutated(texts), fc.boolean(), (text, rawStrings) => {
    const general = outcomeOf(() => deserializeGenerally(text, { mappings, rawStrings }));
    expect(summary(outcomeOf(() => read(text, { rawStrings })))).toEqual(summary(general));
  });
  fc.assert(property, seeded(5000));
});

test('a decimal is read as the nearest number', () => {
  const digits = fc.stringMatching(/^\d{1,10}$/);
  const property = fc.property(
    digits,
    digits,
    (whole, part) => read(`root: -${whole}.${part};`) === -`${whole}.${part}`,
  );
  fc.assert(property, seeded(2000));
});

test.each([
  ['root: (+1, 1e3, 007, 9007199254740991, -9007199254740992);', [1, 1000, 7, 2 ** 53 - 1, -(2n ** 53n)]],
  ['\uFEFFother: 1;\r\na, root : P <x> ( 1 ) ; // end', { x: 1 }],
  ['root: (date<y>(1), random<>(), date("2020-02-29"));', [{ y: 1 }, {}, new Date('2020-02-29')]],
  ['root: 1; root: 1;', 1],
  ['root: Pi; Pi => 3;', 3],
  ['root: 1; unused => nonsense(:x);', 1],
  [
    'root: (twice(1), a); a => twice(2); twice(:x) => (:x,:x);',
    [
      [1, 1],
      [2, 2],
    ],
  ],
  ['root: s(1,2); s(:a,:b) => o<x,y>(:b,:a);', { x: 2, y: 1 }],
  ['root: (s(1), s(1,2)); s(:a) => o<x>(:a); s(:a,:b) => o<x,y>(:a,:b);', [{ x: 1 }, { x: 1, y: 2 }]],
  ['root: s(1); s(:a) => old<x>(:a); old<x>(:a) => o<y>(:a);', { y: 1 }],
])('%j is read', (text, value) => {
  expect(read(text)).toStrictEqual(value);
});

test.each([
  ['other: 1;', /label 'root'/, ''],
  ['root: 1; root: 2;', /'root' has 2 results/, ''],
  ['root: a; a => 1; a => 2;', /'root' has 2 results/, ''],
  ['root: (a); a => f(); f() => 1; f() => 2;', /'a' has 2 results/, 'root[0]'],
  ['root: o<a>((1, nope));', /identifier 'nope'/, 'root.a[1]'],
  ['root: (toString);', /identifier 'toString'/, 'root[0]'],
  ['root: s(:x); s(:a) => o<m>(:a);', /variable ':x'/, 'root.m'],
  ['root: s(1,2); s(:a) => o<m>(:a);', /compound 's'/, 'root'],
  ['root: Function("x");', /compound 'Function'/, 'root'],
  ['root: a; a => b; b => a;', /nothing but names/, 'root'],
  ['root: a; a => (b, money(1,b)); b => (a);', /cycle.*'money'/, 'root[1]'],
  ['root: money<cents>(0.5);', /no members/, 'root'],
  ['root: true; true => 1;', /'true' is built in/, ''],
  ['root: 1; date(:x) => 1;', /'date' is built in/, ''],
  ['root: date("2021-02-29");', /ISO 8601/, 'root'],
  ['root: date("2021-02-01T10:00");', /zone/, 'root'],
  ['root: bigint("");', /decimal integer/, 'root'],
  ['root: bytes("*");', /'bytes'/, 'root'],
  ['root: regexp("(","");', /'regexp'/, 'root'],
  ['root: map((1));', /a key and a value/, 'root'],
])('%j is a SerializationError', (text, message, path) => {
  const error = errorOf(() => read(text));
  expect(error).toBeInstanceOf(SerializationError);
  expect(error).toMatchObject({ path, message: expect.stringMatching(message) });
});

test.each(['object', 'point'])('members of %s named as inherited ones are own data', (name) => {
  const value = read(`root: ${name}<__proto__,constructor,toString>(object<admin>(true),1,2);`);
  expect(Object.getPrototypeOf(value)).toBe(name === 'point' ? Point.prototype : Object.prototype);
  expect(Object.entries(value).flat()).toEqual(['__proto__', { admin: true }, 'constructor', 1, 'toString', 2]);
});

describe('definitions', () => {
  test('form chains of any length', () => {
    expect(read(chain(50_000, (next) => next))).toBe(1);
    let depth = 0;
    for (let value = read(chain(50_000, (next) => `(${next})`)); value !== 1; [value] = value) depth++;
    expect(depth).toBe(50_000);
  });

  test('are built once, however often they are used', () => {
    const [left, right] = read(chain(60, (next) => `(${next},${next})`));
    expect(left).toBe(right);
    let built = 0;
    const counting = new NameAndTypeMappings().mapType('p', Point, { construct: () => new Point(built++) });
    deserialize('root: (a, a, ring); a => p(); ring => (ring, a);', { mappings: counting });
    expect(built).toBe(1);
  });

  test('count each time they are used under maxExpandedSize, which refuses cycles', () => {
    const within = (maxExpandedSize, text) => () => read(text, { limits: { maxExpandedSize } });
    expect(within(7, 'root: (a,a); a => (1,2);')()).toHaveLength(2);
    expect(within(6, 'root: (a,a); a => (1,2);')).toThrow(/maxExpandedSize is 6/);
    expect(within(6, `root: "${'x'.repeat(600)}";`)).toThrow(LimitError);
    for (const text of [chain(60, (next) => `(${next},${next})`), 'root: a; a => (a);', 'root: a; a => b; b => a;']) {
      expect(within(1e6, text)).toThrow(LimitError);
    }
  });

  test('cannot have one long string decoded without end', () => {
    expect(() => read(`root: (${Array(50_000).fill('bytes(s)')}); s => "${'A'.repeat(1e6)}";`)).toThrow(LimitError);
  });
});

test('shapes are read without rewriting, and other rules are held to its limit', () => {
  const limits = { maxRewriteSteps: 1 };
  expect(read('root: a; a => s(a); s(:x) => o<self>(:x);', { limits })).toHaveProperty('self.self.self');
  expect(() => read('root: f(1); f(:x) => f((:x,:x));')).toThrow(LimitError);
});

describe('mappings', () => {
  test('create an instance from members without its constructor, and from arguments with it', () => {
    class Guarded {
      constructor(secret) {
        this.secret = secret.trim();
      }
      set level(value) {
        throw new Error(`A setter ran with ${value}`);
      }
    }
    const options = { mappings: new NameAndTypeMappings().mapType('g', Guarded) };
    const values = deserialize('root: (g<level>(1), g(" a "));', options);
    expect(values.map((value) => [value instanceof Guarded, { ...value }])).toEqual([
      [true, { level: 1 }],
      [true, { secret: 'a' }],
    ]);
  });

  test("report a constructor's error with its cause and path", () => {
    const error = errorOf(() => read('root: o<price>(money(0.5,"NZD"));'));
    expect(error).toBeInstanceOf(SerializationError);
    expect(error.message).toBe("Cannot construct 'money': cents must be whole (at root.price)");
    expect(error.cause).toBeInstanceOf(RangeError);
  });

  test('let built-in classes, functions and symbols through', () => {
    const symbol = Symbol();
    const own = new NameAndTypeMappings()
      .mapType('url', URL, { deconstruct: (url) => [url.href] })
      .mapConstant('max', Math.max)
      .mapConstant('tag', symbol)
      .mapConstant('minusZero', -0);
    const value = [new URL('http://localhost/'), Math.max, symbol, -0, 0];
    expect(serialize(value, { mappings: own })).toBe('root: (url("http://localhost/"),max,tag,minusZero,0);');
    expect(deserialize(serialize(value, { mappings: own }), { mappings: own })).toEqual(value);
  });

  test('match the exact class, and write its first name', () => {
    class Pixel extends Point {}
    const own = new NameAndTypeMappings().include(mappings).mapType('spot', Point);
    expect([own.nameOf(Point), own.nameOf(Pixel)]).toEqual(['point', undefined]);
    expect(serialize([deserialize('root: spot(1,2);', { mappings: own }), new Pixel(3, 4)], { mappings: own })).toBe(
      'root: (point<x,y>(1,2),Pixel<x,y>(3,4));',
    );
    expect(mappings.has('spot')).toBe(false);
  });

  test('must be a NameAndTypeMappings', () => {
    expect(() => serialize(1, { mappings: { Point } })).toThrow(/must be a NameAndTypeMappings/);
    expect(() => deserialize('root: 1;', { mappings: { Point } })).toThrow(/must be a NameAndTypeMappings/);
  });

  test('refuse a name that is taken, built in or no identifier, and stay as they were', () => {
    const own = new NameAndTypeMappings().mapConstant('Pi', 3);
    expect(() => own.mapType('Pi', Point)).toThrow(/already mapped/);
    expect(() => own.include(mappings)).toThrow(/'Pi'.*already mapped/);
    for (const name of ['null', 'object', 'date']) expect(() => own.mapConstant(name, 1)).toThrow(/built in/);
    expect(() => own.mapType('a b', Point)).toThrow(/not an identifier/);
    expect(() => own.mapType('f', () => 1)).toThrow(/only be mapped to a class/);
    expect([own.has('point'), own.has('f')]).toEqual([false, false]);
  });
});
