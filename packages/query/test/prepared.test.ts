import { afterEach, describe, expect, it, vi } from 'vitest';
import { Cache, LimitError, OPParser, QueryTimeoutError, execute, parseFilter, parseOrder, where } from 'trl-cache';
import { setUp } from './towns.js';

afterEach(() => vi.restoreAllMocks());

/** Whether `work` had to parse. */
function parses(work) {
  const spy = vi.spyOn(OPParser.prototype, 'expression');
  work();
  const { length } = spy.mock.calls;
  spy.mockRestore();
  return length > 0;
}

describe('a text that is used again', () => {
  const { run } = setUp();

  it.each([
    ['a condition', () => parseFilter('once = ?1', [1])],
    ['a template', () => where`once = ${1}`],
    ['a statement', () => run('select name from c where once = ?1', [1])],
    ['an order', () => parseOrder('once desc')],
  ])('is parsed once: %s', (_, use) => expect([parses(use), parses(use)]).toEqual([true, false]));

  it.each([
    ['many texts', 600, ''],
    ['a few long ones', 12, ' '.repeat(9000)],
  ])('is forgotten after %s', (_, count, padding) => {
    const use = () => parseFilter('forgotten = 1');
    use();
    for (let i = 0; i < count; i++) parseFilter(`a = ${i}${padding}`);
    expect(parses(use)).toBe(true);
  });

  it('is not kept if it is very long', () => {
    const use = () => parseFilter(`a = 1${' '.repeat(10_000)}`);
    expect([parses(use), parses(use)]).toEqual([true, true]);
  });

  it('takes the bindings of each call, and leaves earlier filters alone', () => {
    const filters = [1, null, 'x'].map((value) => where`a = ${value} and b in (1, 2)`);
    expect(filters.map(String)).toEqual(['a = 1', 'a is null', "a = 'x'"].map((part) => `${part} and b in (1, 2)`));
    parseFilter('a = ?1', [1]);
    expect(() => parseFilter('a = ?1', [])).toThrow('no binding');
  });

  it('reads the cache of each call as it is now', () => {
    const [first, second] = [setUp([{ n: 1 }]), setUp([{ n: 2 }, { n: 3 }])];
    const text = 'select n from c order by n desc limit ?1';
    expect([first.run(text, [1]), second.run(text, [1])]).toEqual([[{ n: 1 }], [{ n: 3 }]]);
    second.cache.put(9, { n: 9 });
    expect(second.run(text, [2])).toEqual([{ n: 9 }, { n: 3 }]);
  });

  it('shares no array, object or Date between calls', () => {
    const cache = new Cache({ freeze: false });
    for (const key of [1, 2])
      execute({ cache }, "insert into cache key ?1 value { at: date('2026-01-01'), list: [] }", [key]);
    cache.get(1).list.push(1);
    cache.get(1).at.setTime(0);
    expect(cache.get(2)).toEqual({ at: new Date('2026-01-01'), list: [] });
  });

  it('can run inside itself', () => {
    const text = 'select key() as k, inner from c where n >= ?1 and n <= ?1';
    const inner = setUp([{ n: 2, inner: 'leaf' }]);
    const outer = setUp([{ n: 1, getInner: () => inner.run(text, [2]) }]);
    expect(outer.run(text, [1])).toEqual([{ k: 1, inner: [{ k: 1, inner: 'leaf' }] }]);
  });

  it('follows strings that only pose as a template', () => {
    const strings = Object.assign(['a = 1'], { raw: ['a = 1'] });
    where(strings);
    strings[0] = 'b = 2';
    expect(String(where(strings))).toBe('b = 2');
  });
});

describe('the options of one call', () => {
  it('lend no trust to the next', () => {
    const { run } = setUp();
    const uses = [
      (options) => parseFilter('total() = 1', [], options),
      (options) => parseFilter(`a = ${'9'.repeat(1001)}`, [], options),
      (options) => parseOrder('total()', options),
      (options) => run('select total() from c', [], options),
    ];
    for (const use of [...uses, ...uses]) {
      use({ trusted: true });
      expect(() => use({})).toThrow('trusted: true');
    }
  });

  it.each([{ maxDepth: 2 }, { maxStatementLength: 10 }, { maxExpandedSize: 5 }])(
    'neither lift nor impose %o',
    (limits) => {
      const use = (options) => parseFilter('not (not (not (a in ?1 or b in ?1)))', [[1, 2, 3, 4, 5, 6]], options);
      for (let i = 0; i < 2; i++) {
        expect(() => use({ limits })).toThrow(LimitError);
        expect(use({}).evaluate({})).toBe(true);
      }
    },
  );

  it('do not add up over calls', () => {
    const use = () => parseFilter('a in ?1 or b in ?1', [[1, 2, 3]], { limits: { maxExpandedSize: 5 } });
    expect(String(use())).toBe(String(use()));
  });

  it('do not decide whether the next may write', () => {
    const { run } = setUp();
    run('delete from c where false');
    expect(() => run('delete from c where false', [], { readOnly: true })).toThrow('readOnly');
  });

  it.each(['select n from c where n in (?1, 2)', 'select sum(n), max(n) from c group by n', 'update c set n = n + ?1'])(
    'do not time the next: %s',
    (text) => {
      let now = 0;
      vi.spyOn(performance, 'now').mockImplementation(() => now);
      const { run } = setUp(Array.from({ length: 200 }, () => ({ n: 1 })));
      run(text, [1], { timeoutMillis: 50 });
      now = 100;
      expect(run(text, [1])).toBeDefined();
      expect(() => run(text, [1], { timeoutMillis: 0 })).toThrow(QueryTimeoutError);
    },
  );
});
