import { describe, expect, it, vi } from 'vitest';
import { QueryTimeoutError } from 'trl-cache';
import { errorOf } from './arbitraries.js';
import { setUp } from './towns.js';

describe('an untrusted statement', () => {
  it.each([
    'select total() from c',
    'select max(total()) from c',
    'select * from c order by total()',
    'select count() from c group by total()',
    'select count() from c having min(total()) = 1',
    'update c set a = total() + 1',
    'delete from c where total() = 1',
    'create index on c total()',
    'trace select * from c where total() = 1',
  ])('cannot call a method with %s', (text) => {
    const total = vi.fn(() => 1);
    const { run } = setUp([{ total }, { total }]);
    expect(() => run(text)).toThrow('trusted: true');
    expect(total).not.toHaveBeenCalled();
    run(text, [], { trusted: true });
    expect(total).toHaveBeenCalled();
  });

  it('writes only own fields, whatever they are called', () => {
    const { cache, run } = setUp([{}]);
    run('update c set __proto__.x = 1, constructor.prototype.x = 2');
    run('insert into c key 2 value { __proto__: { x: 3 } }');
    const rows = run('select __proto__, constructor as toString from c order by key()');
    expect(JSON.stringify(rows)).toBe(
      '[{"__proto__":{"x":1},"toString":{"prototype":{"x":2}}},{"__proto__":{"x":3},"toString":null}]',
    );
    for (const object of [{}, ...rows, ...cache.values()]) expect(object.x).toBeUndefined();
  });

  it.each([
    'insert into c key # value 1',
    'insert into c key 9 value [#]',
    'update c set a = -#',
    'select * from c limit #',
  ])('cannot hold a huge integer in %s', (form) => {
    const text = form.replace('#', '9'.repeat(1001));
    expect(() => setUp().run(text)).toThrow('more than 1000 digits');
    expect(setUp().run(text, [], { trusted: true })).toBeDefined();
  });

  it('stops at its timeout while it is still being read', () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
    try {
      const unfinished = `select * from c where ${'a = 1 or '.repeat(1000)}`;
      expect(() => setUp().run(unfinished, [], { timeoutMillis: 50 })).toThrow(QueryTimeoutError);
    } finally {
      clock.mockRestore();
    }
  });

  it.each([`a = ?1 or ${'a = 1 or '.repeat(200)}a = ?2`, `a in (?1, ${'1, '.repeat(200)}?2)`])(
    'stops at its timeout while its filter is built: %#',
    (condition) => {
      let now = 0;
      const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
      try {
        // The first binding uses up the time, so the missing second one is never reached.
        const bindings = Object.defineProperty([], 0, { get: () => (now += 100) });
        const run = () => setUp().run(`select * from c where ${condition}`, bindings, { timeoutMillis: 50 });
        expect(run).toThrow(QueryTimeoutError);
      } finally {
        clock.mockRestore();
      }
    },
  );

  it('only selects and explains under readOnly', () => {
    const { run } = setUp();
    const writes = ['insert into c key 1 value 1', 'update c set a = 1', 'delete from c', 'trace select * from c'];
    for (const text of [...writes, 'create index on c a', 'drop index on c a']) {
      expect(() => run(text, [], { readOnly: true })).toThrow('readOnly');
    }
    expect(run('explain plan for delete from c', [], { readOnly: true }).operation).toBe('query');
    expect(run('select * from c', [], { readOnly: true })).toHaveLength(5);
  });

  it.each([
    'select * from c where slow = 1',
    'select slow from c',
    'select * from c order by slow',
    'select distinct slow from c',
    'select sum(slow) from c group by key()',
    'update c set a = slow',
    'delete from c where slow = 1',
    'create index on c slow, a',
  ])('stops at its timeout in %s', (text) => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    try {
      const { cache, run } = setUp(Array.from({ length: 300 }, () => ({ getSlow: () => (now++, 1) })));
      const error = errorOf(() => run(text, [], { timeoutMillis: 50 }));
      expect(error).toBeInstanceOf(QueryTimeoutError);
      expect(error.timeoutMillis).toBe(50);
      expect([cache.size, cache.indexes.size, cache.get(1).a]).toEqual([300, 0, undefined]);
    } finally {
      clock.mockRestore();
    }
  });
});
