import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  Cache,
  ChainedExtractor,
  ConditionalExtractor,
  Extractors,
  Filters,
  LimitError,
  LimitFilter,
  NameAndTypeMappings,
  PriorityFilter,
  ReflectionExtractor,
  SerializationError,
  UniversalExtractor,
  decodeFilter,
  decodeOrder,
  encodeFilter,
  encodeOrder,
  orderBy,
  parseFilter,
} from 'trl-cache';
import { RUNS, anyExtractor, anyFilter, entries, errorOf, mutated, resultOrOwnError } from './arbitraries.js';

const TRUSTED = { trusted: true };
const FIXTURE = readFileSync(new URL('fixtures/filters-v1.trl', import.meta.url), 'utf8').match(/^root.*;/gm);

function numbered(size, valueOf = (i) => ({ a: i })) {
  const cache = new Cache();
  for (let i = 0; i < size; i++) cache.put(i, valueOf(i));
  return cache;
}

/** Rules in which each of `count` names stands for `body`, where `#` is the next name. */
function chainOfRules(count, body, last) {
  const rules = Array.from({ length: count }, (_, i) => `r${i} => ${body.replaceAll('#', `r${i + 1}`)};`);
  return `${rules.join('')} r${count} => ${last};`;
}

describe('the wire format', () => {
  it('reads and writes version 1', () => {
    const F = Filters;
    const page = new LimitFilter(F.always(), 2);
    const cache = numbered(10);
    for (let i = 0; i < 2; i++, page.nextPage()) cache.entrySet(page, orderBy('a', 'desc').thenBy('b'));
    const filters = [
      F.all(
        ...[F.equal('a.b', 1), F.notEqual(Extractors.key(), 'x'), F.isNull(Extractors.key('id'))],
        ...[F.isNotNull(Extractors.identity()), F.in(new UniversalExtractor('x.y'), [1, 2n])],
      ),
      F.greater('a', 1)
        .or(F.greaterEqual('a', new Date(0)))
        .or(F.less('a', 'z'))
        .or(F.lessEqual('a', 2.5)),
      [
        ...[F.between('a', 1, 2), F.between('a', 1, 2, false), F.not(F.like('a', 'x%'))],
        ...[F.like('a', 'x!%', '!'), F.like('a', 'x', null, true)],
      ].reduce((left, right) => left.xor(right)),
      F.any(
        ...[F.contains('a', 1), F.containsAll('a', [1, 2]), F.containsAny(Extractors.multi('a', 'b'), [])],
        ...[F.always(), F.never()],
      ).honorOrder(),
      F.regex(new ReflectionExtractor('at', [0]).andThen('total()'), /^a/i).and(
        F.isNull(new ConditionalExtractor(F.always(), parseFilter('`f()` = 1').extractor)),
      ),
      new PriorityFilter(page, { executionTimeoutMillis: 5000, schedulingPriority: 'first' }),
    ];
    expect(filters.map((filter) => encodeFilter(filter))).toEqual(FIXTURE);
    FIXTURE.forEach((text, i) => expect(decodeFilter(text, TRUSTED).equals(filters[i])).toBe(true));
  });

  it('applies rules', () => {
    const text =
      'root: all((adult, from("NZ"))); adult => greaterEqual(extract("age"), 18); from(:c) => equal("country", :c);';
    expect(String(decodeFilter(text))).toBe("age >= 18 and country = 'NZ'");
  });

  it('carries any filter without a function', () => {
    const property = fc.property(anyFilter, entries, (filter, samples) => {
      const decoded = decodeFilter(encodeFilter(filter), TRUSTED);
      expect(decoded.equals(filter)).toBe(true);
      for (const entry of samples) expect(decoded.evaluateEntry(entry)).toBe(filter.evaluateEntry(entry));
    });
    fc.assert(property, { ...RUNS, numRuns: 600 });
  });

  it('carries any order without a function', () => {
    const criteria = fc.array(fc.tuple(anyExtractor, fc.constantFrom('asc', 'desc')), { minLength: 1, maxLength: 3 });
    const property = fc.property(criteria, ([first, ...rest]) => {
      const order = rest.reduce((sofar, next) => sofar.thenBy(...next), orderBy(...first));
      expect(decodeOrder(encodeOrder(order), TRUSTED).equals(order)).toBe(true);
    });
    fc.assert(property, { ...RUNS, numRuns: 300 });
    for (const text of [encodeOrder('a.b'), 'root: "a.b";', 'root: orderBy("a.b");']) {
      expect(decodeOrder(text).equals(orderBy('a.b'))).toBe(true);
    }
  });

  it('carries a chain that is longer than a call takes arguments', () => {
    let filter = Filters.never();
    for (let i = 0; i < 130_000; i++) filter = filter.or(Filters.never());
    expect(decodeFilter(encodeFilter(filter)).equals(filter)).toBe(true);
  });

  it('pages in another cache as the filter would have in its own', () => {
    const moves = fc.array(fc.tuple(fc.constantFrom('nextPage', 'nextPage', 'previousPage', 'clone'), fc.nat(30)));
    const property = fc.property(moves, fc.constantFrom(undefined, orderBy('a', 'desc')), (steps, order) => {
      const replicas = [0, 1].map(() => numbered(20, (i) => ({ a: i % 4 || null })));
      const local = new LimitFilter(Filters.always(), 3);
      let travelling = local.clone();
      for (const [move, removed] of steps) {
        expect(replicas[1].keySet(travelling, order)).toEqual(replicas[0].keySet(local, order));
        if (move !== 'previousPage' || local.page > 0) for (const filter of [local, travelling]) filter[move]();
        for (const replica of replicas) replica.remove(removed);
        travelling = decodeFilter(encodeFilter(travelling));
        expect(travelling.equals(local)).toBe(true);
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 200 });
  });

  it('refuses a function and says why, unless it is mapped', () => {
    const isBig = (value) => value > 1;
    const mappings = new NameAndTypeMappings().mapConstant('isBig', isBig);
    for (const filter of [Filters.not(Filters.predicate(isBig)), Filters.equal(isBig, true)]) {
      expect(() => encodeFilter(filter)).toThrow(/holds a function.*mapConstant/);
      expect(decodeFilter(encodeFilter(filter, { mappings }), { mappings }).equals(filter)).toBe(true);
    }
    expect(() => encodeFilter({ evaluateEntry: () => true })).toThrow(/function/i);
    expect(() => encodeOrder((x, y) => x - y)).toThrow('holds a function');
  });

  it('carries your own filter class once it is mapped', () => {
    class Multiple {
      constructor(extractor, factor) {
        Object.assign(this, { extractor, factor });
      }
      evaluateEntry(entry) {
        return this.extractor.extractFromEntry(entry) % this.factor === 0;
      }
    }
    const filter = Filters.greater('a', 0).and(new Multiple(Extractors.extract('a'), 4));
    const mappings = new NameAndTypeMappings().mapType('multiple', Multiple, {
      deconstruct: ({ extractor, factor }) => [extractor, factor],
    });
    const text = encodeFilter(filter, { mappings });
    expect(text).toBe('root: and(greater("a",0),multiple(universal("a"),4));');
    expect(numbered(10).keySet(decodeFilter(text, { mappings }), 'a')).toEqual([4, 8]);
    expect(() => encodeFilter(filter)).toThrow('Multiple');
    expect(() => decodeFilter(text)).toThrow('multiple');
  });

  it.each([
    ['5', 'Expected a filter'],
    ['all(object<evaluateEntry>(1))', 'Expected a filter'],
    ['equal<node>(1)', 'no members'],
    ['equal("a")', 'takes 2 arguments, not 1'],
    ['xor(always())', 'Expected a filter'],
    ['equal("a..b", 1)', 'empty name'],
    ['like("a", "x!", "!")', 'ends with its escape'],
    ['not(limit(always(), 1))', 'LimitFilter cannot be part'],
    ['priority(always(), object<timeout>(1))', 'no members but'],
    ['limit(always(), 1, 1, object<page,order,top>(0, "a", object<values,key>((), 1)))', 'a value for each criterion'],
  ])('refuses %s', (term, message) => {
    const error = errorOf(() => decodeFilter(`root: ${term};`));
    expect(error).toBeInstanceOf(SerializationError);
    expect(error.message).toContain(message);
  });

  it('gives a filter that runs, or one of our errors, for mutated text', () => {
    const pieces = [
      ...'(),;<"',
      'null',
      '()',
      '-1',
      'true',
      '"f()"',
      'key()',
      'always()',
      'honorOrder',
      'set(1)',
      'orderBy()',
    ];
    const fixtures = FIXTURE.map((text) => text.replace('"first"', '"standard"').replace('5000', 'Infinity'));
    const texts = fc.oneof(
      fc.constantFrom(...fixtures, fixtures.at(-1)),
      anyFilter.map((filter) => encodeFilter(filter)).filter((text) => !text.includes('Timeout')),
    );
    const cache = numbered(5);
    const property = fc.property(mutated(texts, pieces), (text) => {
      const filter = resultOrOwnError(() => decodeFilter(text));
      if (filter && !text.includes('Millis')) expect(cache.count(filter)).toBeLessThanOrEqual(5);
      expect(resultOrOwnError(() => decodeOrder(text))?.criteria ?? []).toBeInstanceOf(Array);
    });
    fc.assert(property, { ...RUNS, numRuns: 2500 });
  });
});

describe('untrusted text', () => {
  const calls = [
    ...['"total()"', '"a.total().b"', 'extract("total()")', 'universal("total()")', 'universal("getA()", (1))'],
    ...['reflection("total")', 'reflection("issue")', 'reflection("getA", (1))', 'chained("a", "total()")'],
    ...['multi("a", key("total()"))', 'conditional(isNull("total()"), "a")', 'conditional(always(), "total()")'],
  ];

  it.each(calls)('cannot call a method with %s', (extractor) => {
    const lastRead = `object<page,order>(0, ${extractor})`;
    const attempts = [
      (options) => decodeFilter(`root: not(isNull(x)); x => ${extractor};`, options),
      (options) => decodeFilter(`root: limit(always(), 1, 0, ${lastRead});`, options),
      (options) => decodeOrder(`root: ${extractor};`, options),
      (options) => decodeOrder(`root: orderBy("a", thenBy(${extractor}));`, options),
    ];
    for (const attempt of attempts) {
      expect(() => attempt()).toThrow(/call the method.*trusted: true/);
      expect(attempt(TRUSTED)).toBeDefined();
    }
  });

  it('can name a bean accessor', () => {
    const filter = Filters.equal(new ChainedExtractor('getAddress.isHome'), true);
    const decoded = decodeFilter(encodeFilter(filter));
    expect(decoded.equals(filter)).toBe(true);
    expect([{ getAddress: () => ({ isHome: () => true }) }, {}].map((value) => decoded.evaluate(value))).toEqual([
      true,
      false,
    ]);
  });

  it('cannot run a regular expression or raise its priority, but can set a timeout', () => {
    const withOptions = (options) => encodeFilter(Filters.not(new PriorityFilter(Filters.always(), options)));
    expect(() => decodeFilter(encodeFilter(Filters.regex('a', /x/)))).toThrow(/regular expression.*trusted: true/);
    for (const schedulingPriority of ['first', 'immediate']) {
      expect(() => decodeFilter(withOptions({ schedulingPriority }))).toThrow(/priority.*trusted: true/);
    }
    expect(decodeFilter(withOptions({ executionTimeoutMillis: 5 })).filter.executionTimeoutMillis).toBe(5);
  });

  it('cannot make a sort hold any number of values for each entry', () => {
    expect(() => decodeOrder(`root: r0; ${chainOfRules(7, 'multi(#, #)', '"a"')}`)).toThrow('more than 100');
  });

  it('cannot write to a prototype', () => {
    const { value } = decodeFilter('root: equal("a", object<__proto__>(object<x>(1)));');
    expect([value.x, {}.x, Object.keys(value)]).toEqual([undefined, undefined, ['__proto__']]);
  });

  it.each([
    ['a filter that doubles', `root: r0; ${chainOfRules(60, 'all(#, #)', 'always()')}`],
    ['an operand that doubles', `root: equal("a", r0); ${chainOfRules(60, '(#, #)', '1')}`],
    ['an extractor that doubles', `root: isNull(r0); ${chainOfRules(60, 'chained(#, #)', '"a"')}`],
    ['a rule with a variable that doubles', `root: ${'f('.repeat(60)}always()${')'.repeat(60)}; f(:x) => xor(:x, :x);`],
    ['a long pattern used often', `root: any(${Array(200).fill('like("a", p)')}); p => "${'%a_'.repeat(5000)}";`],
    ['a cycle of filters', 'root: a; a => not(a);'],
    ['a cycle of operands', 'root: equal("a", a); a => (a);'],
    ['a cycle of names', 'root: a; a => b; b => a;'],
    ['deep filters', `root: r0; ${chainOfRules(5000, 'priority(#)', 'always()')}`],
    ['deep extractors', `root: isNull(r0); ${chainOfRules(5000, 'key(#)', '"a"')}`],
    ['deep operands', `root: equal("a", r0); ${chainOfRules(20_000, 'set(#)', '1')}`],
    [
      'operands with one hash',
      `root: in("a", (${Array.from({ length: 2000 }, (_, i) => `${'('.repeat(20)}${i}${')'.repeat(20)}`)}));`,
    ],
    ['a long path', `root: isNull("${'a.'.repeat(5000)}a");`],
    ['a long text', `root: equal("a", "${'x'.repeat(2_000_000)}");`],
  ])('meets a limit with %s', (_, text) => expect(() => decodeFilter(text)).toThrow(LimitError));

  it('has limits that can be changed, and that trusted text has too', () => {
    const doubled = (count) => `root: r0; ${chainOfRules(count, 'all(#, #)', 'always()')}`;
    expect(decodeFilter(doubled(20), { limits: { maxExpandedSize: 1e7 } }).evaluate({})).toBe(true);
    expect(() => decodeFilter(doubled(20))).toThrow('maxExpandedSize');
    expect(() => decodeFilter(doubled(60), TRUSTED)).toThrow('maxExpandedSize');
  });
});
