import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Extractors, Filters, UniversalExtractor, execute, parseFilter, parseQuery, where } from 'trl-cache';
import { RUNS } from './arbitraries.js';
import { setUp } from './towns.js';

const { all, equal, every, greater, not, search, some, startsWith } = Filters;
const WORDS = ['search', 'starts', 'with', 'ignoring', 'case', 'some', 'every', 'each', 'nulls', 'text', 'unique'];
const ORDERS = [
  {
    name: 'São Paulo',
    lines: [
      { sku: 'a', qty: 1 },
      { sku: 'b', qty: 2 },
    ],
  },
  { name: 'Santos', lines: [{ sku: 'a', qty: 3 }] },
];

describe('CohQL for text and elements', () => {
  it.each([
    ["name SEARCH 'x' and a = 1", all(search('name', 'x'), equal('a', 1))],
    ['name not search ?1', not(search('name', 'x'))],
    ["not (name) starts with '%'", not(startsWith('name', '%'))],
    ['name not starts with ?1 ignoring case', not(startsWith('name', 'x', true))],
    ["some(lines, sku = 'a' and qty > 1)", some('lines', all(equal('sku', 'a'), greater('qty', 1)))],
    ['every(a.b, some(value(), c = ?1))', every('a.b', some(Extractors.identity(), equal('c', 'x')))],
    ["each(lines, sku) contains 'a'", Filters.contains(Extractors.each('lines', 'sku'), 'a')],
  ])('reads %s', (text, expected) => expect(parseFilter(text, ['x']).equals(expected)).toBe(true));

  it('binds on either side', () => {
    expect(String(where`${'São Paulo'} search ${'sao'} and name starts with ${'a'}`)).toBe(
      "true and name starts with 'a'",
    );
  });

  it('serves in statements', () => {
    const { run } = setUp(ORDERS);
    expect(run("select each(o.lines, sku) from c o where o.name search 'sao'")).toEqual([
      { 'each(lines, sku)': ['a', 'b'] },
    ]);
    expect(run("delete from c o where some(o.lines, sku = 'a' and qty > 1)")).toBe(1);
  });

  it.each([
    ['name search 5', 'string'],
    ["name starts 'x'", 'starts with'],
    ['some(lines)', 'two arguments'],
    ['some(lines, qty)', 'compared with nothing'],
    ['each(lines, 1) = 1', 'path of a property'],
    ['some(lines, o.name <> 1)', 'reads an element'],
    ['some(lines, remove() = 1)', 'trusted: true at line 1, column 37'],
    ["remove() search 'x'", 'trusted: true at line 1, column 25'],
    [`${'some(a, '.repeat(5)}b.each(c, d) = 1${')'.repeat(5)}`, 'trusted: true'],
    ['each(lines, remove()) = 1', 'trusted: true'],
  ])('refuses %s', (condition, message) => {
    expect(() => setUp(ORDERS).run(`select * from c o where ${condition}`)).toThrow(message);
  });

  it.each(WORDS)('leaves %s free as a name, an alias and a method', (word) => {
    const { cache } = setUp([{ [word]: 1, inner: { [word]: () => 2 } }]);
    const run = (text) => execute({ [word]: cache }, text.replaceAll('#', word), [], { trusted: true });
    expect(run('select #.# as #, inner.#() as n from # # where not #.# = 2 order by #')).toEqual([{ [word]: 1, n: 2 }]);
    expect(run('update # set # = # + 1 where not # = 2 and #() is null')).toBe(1);
    expect(parseQuery(`update ${word} set a = 1`).functor).toBe('update');
  });

  it('tells a property named update from a statement', () => {
    expect(String(parseQuery("update search 'x'"))).toBe('search(path("update"),"x")');
  });

  it('parses any expression back to a filter that selects the same', () => {
    const name = fc.oneof(fc.constant('a'), fc.constantFrom('a', 'not', 'x y', ...WORDS));
    const text = fc.constantFrom('', 'a', 'É', "'", 'a b', '%', '-- a', '/*');
    const { filter, value } = fc.letrec((tie) => ({
      path: fc.oneof(
        { maxDepth: 3 },
        name.map((word) => new UniversalExtractor(word)),
        fc.constantFrom(Extractors.identity(), Extractors.key()),
        fc.tuple(tie('path'), tie('path')).map(([outer, inner]) => Extractors.each(outer, inner)),
        fc.tuple(tie('path'), name).map(([first, word]) => first.andThen(new UniversalExtractor(word))),
        fc
          .tuple(name, name)
          .map(([outer, inner]) => new UniversalExtractor('a').andThen(Extractors.each(outer, inner))),
        fc.tuple(name, name).map(([outer, inner]) => Extractors.each(outer, inner).fromKey()),
      ),
      filter: fc.oneof(
        { maxDepth: 3 },
        fc
          .tuple(fc.constantFrom(search, Filters.contains), tie('path'), text)
          .map(([make, x, operand]) => make(x, operand)),
        fc.tuple(tie('path'), text, fc.boolean()).map((args) => startsWith(...args)),
        fc.tuple(fc.constantFrom(some, every), tie('path'), tie('filter')).map(([make, x, inner]) => make(x, inner)),
        tie('filter').map((inner) => not(inner)),
        fc.tuple(tie('filter'), tie('filter')).map(([left, right]) => left.or(right)),
      ),
      value: fc.oneof(
        { maxDepth: 4 },
        text,
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(name, tie('value'), { maxKeys: 3 }),
      ),
    }));
    const samples = fc.array(fc.record({ key: value, value }), { minLength: 8, maxLength: 8 });
    const property = fc.property(filter, samples, (original, entries) => {
      const parsed = parseFilter(original.toExpression());
      for (const entry of entries) expect(parsed.evaluateEntry(entry)).toBe(original.evaluateEntry(entry));
    });
    fc.assert(property, { ...RUNS, numRuns: 400 });
  });
});

describe('create index', () => {
  it('makes compound, text, unique and element indexes', () => {
    const { cache, run } = setUp(ORDERS);
    for (const text of ['index on c(a, b), (d), each(lines, sku)', 'text index on c name', 'unique index on c id']) {
      for (let i = 0; i < 2; i++) run(`create ${text}`);
    }
    expect(cache.indexes.size).toBe(5);
    for (const x of [['a', 'b'], 'd', Extractors.each('lines', 'sku')]) expect(cache.indexes.get(x).ordered).toBe(true);
    expect([cache.indexes.get('name').text, cache.indexes.get('id').unique]).toEqual([true, true]);
    for (const kind of ['text', 'unique']) expect(() => run(`create ${kind} index on c d`)).toThrow('drop it first');
    run('drop index on c (a, b), name');
    expect(cache.indexes.size).toBe(3);
  });
});
