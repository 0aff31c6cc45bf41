import { runInNewContext } from 'node:vm';
import { deserialize, LimitError, NameAndTypeMappings, parseDocument, printDocument } from '@trl/terms';
import { SerializationError, serialize, serializeAll, serializeGenerally, shareCommonTerms } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areBisimilar, errorOf, graphs, listing, mappings, Money, outcomeOf } from './arbitraries.js';
import { Point, seeded, trees } from './arbitraries.js';

const flags = { pretty: fc.boolean(), sortMembers: fc.boolean(), shapes: fc.boolean(), strict: fc.boolean() };
const optionsWith = (more) => fc.record({ ...flags, mappings: fc.constant(mappings), ...more });

describe('the text of a value', () => {
  test.each([
    [
      [true, false, null, undefined, NaN, Infinity, -Infinity],
      '(true,false,null,undefined,NaN,Infinity,NegativeInfinity)',
    ],
    [[-0, 1.5, -1.5e-7, 2 ** 53, 1.5e21], '(-0,1.5,-0.00000015,9007199254740992.0,1500000000000000000000.0)'],
    [5n, 'bigint("5")'],
    [{ b: 1, a: {}, 'US Gross': [] }, 'object<b,a,"US Gross">(1,object<>(),())'],
    [[new Date(0), new Date(NaN)], '(date("1970-01-01T00:00:00.000Z"),date(NaN))'],
    [/a+/i, 'regexp("a+","i")'],
    [new Map([[1, new Set([2])]]), 'map((1,set(2)))'],
    [[Uint8Array.of(9, 0, 1, 255).subarray(1), Buffer.from('a')], '(bytes("AAH/"),bytes("YQ=="))'],
    [new Point(1, 2), 'Point<x,y>(1,2)'],
    [Object.assign(Object.create(null), { a: 1 }), 'object<a>(1)'],
    [runInNewContext('({ a: [new Map()] })'), 'object<a>((map()))'],
  ])('is fixed for case %#', (value, text) => {
    expect(serialize(value)).toBe(`root: ${text};`);
  });

  test('has a label, and a line for each statement when pretty', () => {
    expect(serialize([{ a: 1 }], { label: 'x', pretty: true, shapes: true })).toBe(
      'x: (o0(1));\no0(:a) => object<a>(:a);\n',
    );
    expect(() => serialize(1, { label: 'a b' })).toThrow(/label 'a b'/);
  });

  test('names each member list once under shapes', () => {
    const rows = [1, 2].map((id) => ({ id, name: 'ab'[id - 1] }));
    expect(serialize(rows, { shapes: true })).toBe('root: (o0(1,"a"),o0(2,"b"));o0(:a,:b) => object<id,name>(:a,:b);');
  });

  test('is the same for equal values under sortMembers and share: false', () => {
    const part = [1];
    const texts = [
      { b: part, a: part, 10: 0, 9: 0 },
      { 9: 0, 10: 0, a: [1], b: [1] },
    ].map((key) => serialize(key, { sortMembers: true, share: false }));
    expect(texts).toEqual(Array(2).fill('root: object<"10","9",a,b>(0,0,(1),(1));'));
  });

  test('calls a class object when its name cannot be used', () => {
    const named = (name) =>
      new {
        [name]: class {
          a = 1;
        },
      }[name]();
    for (const name of ['$x', 'date', 'point', ''])
      expect(serialize(named(name), { mappings })).toBe('root: object<a>(1);');
  });

  test('uses no generated name that is taken', () => {
    class l2 {
      a = 1;
    }
    const part = [];
    expect(serialize([part, part, new l2()], { mappings, label: 'l1' })).toBe('l1: (l3,l3,l2<a>(1));l3 => ();');
  });
});

describe('a round trip', () => {
  test('gives any value back under every option', () => {
    const options = optionsWith({ share: fc.constantFrom(true, false, 'structure'), rawStrings: fc.boolean() });
    const property = fc.property(trees, options, (value, options) => {
      const { result: text, error } = outcomeOf(() => serialize(value, options));
      if (error)
        expect([options.rawStrings, error.message]).toEqual([true, expect.stringMatching(/rawStrings.*at root/)]);
      else expect(areBisimilar(deserialize(text, options), value)).toBe(true);
    });
    fc.assert(property, seeded(1500));
  });

  test('keeps which objects are one, cycles included', () => {
    const property = fc.property(graphs, optionsWith({}), (value, options) => {
      expect(listing(deserialize(serialize(value, options), options))).toEqual(listing(value));
    });
    fc.assert(property, seeded(1000));
  });

  test('loses nothing but identity when structure is shared', () => {
    const options = optionsWith({ share: fc.constant('structure') });
    const property = fc.property(graphs, options, (value, options) =>
      areBisimilar(deserialize(serialize(value, options), options), value),
    );
    fc.assert(property, seeded(2000));
  });

  test('survives an object that is equal to one inside a cycle below it', () => {
    const ring = [];
    ring.push([ring]);
    expect(areBisimilar(deserialize(serialize([ring], { share: 'structure' })), [ring])).toBe(true);
  });

  test('keeps a doubly linked list of 100,000 nodes', () => {
    const head = { previous: null, next: null };
    for (let i = 1, node = head; i < 100_000; i++) node = node.next = { previous: node, next: null };
    let length = 1;
    for (let node = deserialize(serialize(head)); node.next?.previous === node; node = node.next) length++;
    expect(length).toBe(100_000);
  });

  test('keeps long lists, long bytes and wide objects', () => {
    const numbers = Array.from({ length: 20_000 }, (_, i) => i);
    const value = [
      numbers,
      Uint8Array.from(numbers),
      Object.fromEntries(numbers.slice(0, 300).map((i) => [`k${i}`, i])),
    ];
    expect(deserialize(serialize(value, { shapes: true }))).toEqual(value);
  });
});

test('the direct path writes what the general path writes', () => {
  const repeating = fc
    .tuple(fc.array(trees, { minLength: 1, maxLength: 4 }), fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 5 }))
    .map(([parts, pairs]) =>
      pairs.reduce((all, [a, b]) => [...all, { a: all[a % all.length], b: [all[b % all.length]] }], parts),
    );
  const property = fc.property(fc.oneof(trees, repeating, graphs), optionsWith({}), (value, options) => {
    expect(serialize(value, options)).toBe(serializeGenerally(value, options));
  });
  fc.assert(property, seeded(1000));
});

describe('sharing', () => {
  test('writes an object that appears twice once, children first', () => {
    const inner = new Date(0);
    const outer = [inner, inner];
    expect(serialize([outer, outer, [inner, inner]])).toBe(
      'root: (l0,l0,(d0,d0));d0 => date("1970-01-01T00:00:00.000Z");l0 => (d0,d0);',
    );
  });

  test('names definitions after shapes', () => {
    const part = { a: 1 };
    expect(serialize([part, part], { shapes: true })).toBe('root: (o1,o1);o1 => o0(1);o0(:a) => object<a>(:a);');
  });

  test('holds for a getter that makes new objects each time', () => {
    const value = {
      get pair() {
        const part = [1];
        return [part, part];
      },
    };
    expect(serialize(value)).toBe('root: object<pair>((l0,l0));l0 => (1);');
  });

  test('of structure gives what shareCommonTerms gives', () => {
    const values = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.nat(1),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.record({ a: tie('value') }),
      ),
    })).value;
    const property = fc.property(fc.record({ p: values, q: values, r: values }), (datasets) => {
      const shared = shareCommonTerms(parseDocument(serializeAll(datasets)));
      expect(serializeAll(datasets, { share: 'structure' })).toBe(printDocument(shared));
    });
    fc.assert(property, seeded());
  });

  test('reaches across the datasets of one document', () => {
    const home = { city: 'Athens' };
    const text = serializeAll({ plato: [home], socrates: { home } });
    expect(text).toBe('plato: (o0);socrates: object<home>(o0);o0 => object<city>("Athens");');
    expect(deserialize(text, { label: 'socrates' })).toEqual({ home });
  });

  test('turned off refuses cycles, and objects that double without end', () => {
    const ring = [];
    ring.push(ring);
    expect(() => serialize(ring, { share: false })).toThrow(/cycle.*root\[0\]/);
    const doubled = Array.from({ length: 60 }).reduce((part) => [part, part], []);
    expect(() => serialize(doubled, { share: false })).toThrow(/maxExpandedSize/);
  });
});

describe('what cannot be written', () => {
  class Hidden {
    #state = 1;
    get state() {
      return this.#state;
    }
  }

  test.each([
    [() => 1, /function/],
    [Symbol('s'), /symbol/],
    [new Error('e'), /'Error'/],
    [new URL('http://localhost'), /'URL'/],
    [new Float32Array(1), /'Float32Array'/],
    [Promise.resolve(), /'Promise'/],
    [Object(1), /'Number'/],
    [new (class Registry extends Map {})(), /'Registry'/],
    [new Hidden(), /no own fields/],
    [new Array(1e9), /holes/],
  ])('is refused with its path: case %#', (value, message) => {
    const error = errorOf(() => serialize({ items: [0, { 'a b': value }] }));
    expect(error).toBeInstanceOf(SerializationError);
    expect(error).toMatchObject({ path: 'root.items[1]["a b"]', message: expect.stringMatching(message) });
  });

  test.each([
    [new Point(1, 2)],
    [{ [Symbol()]: 1 }],
    [new Array(2)],
    [Object.assign([1], { a: 1 })],
    [Object.assign(new Map(), { a: 1 })],
  ])('includes, under strict, what would come back changed: case %#', (value) => {
    expect(serialize(value)).toMatch(/^root: /);
    expect(() => serialize(value, { strict: true })).toThrow(/strict/);
  });

  test('includes a cycle through constructor arguments, from wherever it is entered', () => {
    const [outer, inner, money] = [[], [], new Money(1, '')];
    money.currency = inner;
    inner.push(outer);
    outer.push(inner, money);
    for (const value of [outer, inner, money]) expect(() => serialize(value, { mappings })).toThrow(/cycle.*'money'/);
  });

  test('includes what would nest too deeply to be read', () => {
    const nested = (depth, core = 1) => Array.from({ length: depth }).reduce((inner) => [inner], core);
    expect(deserialize(serialize(nested(1000))).flat(Infinity)).toEqual([1]);
    for (const value of [nested(1001), nested(1000, 1n), nested(50_000)])
      expect(() => serialize(value)).toThrow(LimitError);
    expect(serialize(nested(50_000), { limits: { maxDepth: Infinity } })).toHaveLength(100_008);
  });

  test('includes an instance whose mapping cannot take it apart', () => {
    const writing = (type, conversion, value) => () =>
      serialize(value, { mappings: new NameAndTypeMappings().mapType('t', type, conversion) });
    expect(writing(Point, { construct: () => new Point() }, new Point())).toThrow(/needs deconstruct/);
    expect(writing(Error, {}, new Error())).toThrow(/needs deconstruct/);
    expect(writing(Point, { deconstruct: () => 1 }, new Point())).toThrow(/must return an array/);
    expect(errorOf(writing(Point, { deconstruct: () => BigInt('x') }, new Point())).cause).toBeInstanceOf(SyntaxError);
  });
});
