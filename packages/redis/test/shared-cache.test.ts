import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Filters, LimitFilter, NameAndTypeMappings, orderBy, valuesEqual } from 'trl-cache';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventsOf, eventually, join, rows, scanned, suiteServer } from './support.js';

class Money {
  constructor(public cents = 0) {}
}

describe.skipIf(!hasRedis)('a shared cache', () => {
  const { server, fresh, pair } = suiteServer();

  test('shows a write in its own local at once, and in another after sync', async () => {
    const [a, b] = await pair();
    await a.put('x', { n: 1 });
    expect(a.local.get('x')).toEqual({ n: 1 });
    expect(await a.update('x', (draft) => draft.n++)).toEqual({ n: 2 });
    expect(a.local.get('x')).toEqual({ n: 2 });
    await b.sync();
    expect(b.local.get('x')).toEqual({ n: 2 });
    expect([await b.remove('x'), await b.remove('x'), b.local.size]).toEqual([true, false, 0]);
    expect([await a.get('x'), await a.update('x', (draft) => draft.n++)]).toEqual([undefined, undefined]);
    await a.putAll(rows(100));
    await b.clear();
    await a.sync();
    expect([a.local.size, b.local.size]).toEqual([0, 0]);
    await eventually(() => expect(a.status).toBe('live'));
  });

  test('drives the indexes, views and listeners of another process unasked', async () => {
    const [a, b] = await pair();
    b.local.addIndex('n', true);
    const top = b.local.view(new LimitFilter(Filters.always(), 2), orderBy('n', 'desc'));
    const events = eventsOf(b.local);
    await a.putAll(rows(5));
    await a.remove(4);
    await eventually(() => expect(events).toHaveLength(6));
    expect(top.keySet()).toEqual([3, 2]);
    expect(b.local.keySet(Filters.less('n', 2), 'n')).toEqual([0, 1]);
    expect(() => b.local.put(9, { n: 9 })).toThrow(/read-only/);
    expect(() => b.local.clear()).toThrow(/read-only/);
  });

  test('agrees with a Map on calls that are not awaited one by one', async () => {
    const [a, b] = await pair({ partitions: 3 }, { filter: Filters.less('n', 5) });
    const call = fc.tuple(fc.constantFrom('put', 'put', 'put', 'remove', 'get', 'get', 'clear'), fc.nat(6), fc.nat(9));
    const model = new Map();
    const inModel = {
      put: (key, value) => void model.set(key, value),
      remove: (key) => model.delete(key),
      get: (key) => model.get(key),
      clear: () => model.clear(),
    };
    await fc.assert(
      fc.asyncProperty(fc.array(call, { maxLength: 30, size: 'max' }), async (calls) => {
        const results = await Promise.all(calls.map(([method, key, n]) => a[method](key, { n })));
        expect(results).toEqual(calls.map(([method, key, n]) => inModel[method](key, { n })));
        expect(contentOf(a)).toEqual(model);
        await b.sync();
        expect(contentOf(b)).toEqual(new Map([...model].filter(([, { n }]) => n < 5)));
        expect(await scanned(b)).toEqual(model);
      }),
      { seed: 6, numRuns: 60, endOnFailure: true },
    );
  });

  test('takes two keys for one exactly when a cache does', async () => {
    const [a, b] = await pair({ partitions: 2 });
    const keys = [
      ...[
        1,
        1n,
        '1',
        true,
        0,
        -0,
        0n,
        NaN,
        2 ** 60,
        2n ** 60n,
        2n ** 60n + 1n,
        10n ** 400n,
        Infinity,
        '\ud800',
        '\ud801',
      ],
      ...[new Date(1), new Date(NaN), [], [null], [undefined], [1], [1n], {}, { a: null }, { a: undefined }],
      ...[{ a: 1, b: [-0] }, { b: [0n], c: null, a: 1 }, JSON.parse('{"__proto__":1}'), { 'a b': {} }, { 'a b': [] }],
    ];
    const twice = { a: 1 };
    keys.push([twice, twice], [{ a: 1 }, { a: 1 }]);
    for (const key of keys) {
      await a.put(key, 'here');
      await b.sync();
      expect(b.local.keySet()).toEqual([key]);
      const found = await Promise.all(keys.map((other) => b.get(other)));
      expect(found).toEqual(keys.map((other) => (valuesEqual(key, other) ? 'here' : undefined)));
      await b.remove(key);
    }
  });

  test('carries what TRL does, and leaves the given value alone', async () => {
    const [a, b] = await pair({ mappings: new NameAndTypeMappings().mapType('money', Money) });
    const value = { price: new Money(5), when: new Date(7), ids: new Set([1n]), text: '"); redis.call(\0\r\n😀' };
    value.self = value;
    await a.putAll([
      ['rich', value],
      [5n, value],
      ['null', null],
    ]);
    await b.sync();
    expect(b.local.get('rich')).toStrictEqual(value);
    expect(await b.get(5)).toStrictEqual(value);
    expect(await b.get('null')).toBeNull();
    expect([Object.isFrozen(value), Object.isFrozen(a.local.get('rich'))]).toEqual([false, true]);
  });

  test('writes nothing of a refused call', async () => {
    const shared = await join(fresh());
    await shared.put('x', { n: 1 });
    await expect(shared.put(null, 1)).rejects.toThrow(/as a key/);
    await expect(shared.put('x', undefined)).rejects.toThrow(/"x" is undefined/);
    await expect(shared.put('x', 'a'.repeat(2 ** 26))).rejects.toThrow(/more than 64 MiB/);
    await expect(shared.put('x', 1, { ttl: 0 })).rejects.toThrow(/ttl/);
    await expect(shared.putAll([...rows(50), ['x', new Money(1)]])).rejects.toThrow(/Money/);
    await expect(shared.putAll([...rows(50), 'no'])).rejects.toThrow(/pairs/);
    await expect(shared.update('x', async (draft) => draft.n++)).rejects.toThrow(/asynchronous/);
    await expect(shared.update('x', (draft) => (draft.n = () => 1))).rejects.toThrow(/function/);
    await expect(scanned(shared, new LimitFilter(Filters.always(), 1))).rejects.toThrow(/LimitFilter/);
    expect(await scanned(shared)).toEqual(new Map([['x', { n: 1 }]]));
  });

  test('holds only what its filter matches, as entries come and go', async () => {
    const [a, b] = await pair({}, { filter: Filters.greater('n', 5) });
    const events = eventsOf(b.local);
    for (const n of [1, 6, 7, 2]) await a.put('x', { n });
    await b.sync();
    expect(events).toEqual(['inserted x', 'updated x', 'deleted x']);
    expect(await b.update('x', (draft) => draft.n++)).toEqual({ n: 3 });
    expect([await b.get('x'), b.local.size]).toEqual([{ n: 3 }, 0]);
  });

  test('loses no write made while it connects', async () => {
    const options = fresh({ partitions: 2 });
    const writer = await join(options);
    await writer.putAll(rows(6000));
    let isLoading = true;
    let rounds = 0;
    const writing = (async () => {
      for (; isLoading; rounds++) {
        await Promise.all([writer.remove(rounds), writer.put(5999 - rounds, 'new'), writer.put(-1 - rounds, 0)]);
      }
    })();
    const reader = await join(options).finally(() => (isLoading = false));
    expect(reader.local.size).toBeGreaterThan(5900);
    await writing;
    await reader.sync();
    expect(rounds).toBeGreaterThan(1);
    expect(contentOf(reader)).toEqual(contentOf(writer));
  });

  test('scans every steady entry once while the hash shrinks', async () => {
    const shared = await join(fresh({ partitions: 1, filter: Filters.never() }));
    await shared.putAll(rows(5000));
    const seen = [];
    for await (const { key } of shared.scan(Filters.less('n', 100))) {
      if (seen.push(key) === 1) await Promise.all(rows(4900, 100).map(([other]) => shared.remove(other)));
    }
    expect(seen.sort((x, y) => x - y)).toEqual(rows(100).map(([key]) => key));
  });

  test('expires entries everywhere, Redis included', async () => {
    const [a, b, name] = await pair({ partitions: 1, ttl: 3_600_000 });
    const deadlineOf = (key) => server.command('ZSCORE', `trl:{${name}:0}:deadlines`, `root: "${key}";`);
    await a.put('slow', { n: 1 });
    const deadline = await deadlineOf('slow');
    expect(Math.abs(deadline - Date.now() - 3_600_000)).toBeLessThan(60_000);
    await b.update('slow', (draft) => draft.n++);
    expect(await deadlineOf('slow')).toBe(deadline);

    await Promise.all([a.put('kept', 1, { ttl: 20 }), a.put('kept', 2, { ttl: Infinity }), a.put('quick', 1)]);
    await b.sync();
    const events = eventsOf(b.local);
    await a.putAll([...rows(1500), ['quick', 2]], { ttl: 20.5 });
    await eventually(async () => expect(await server.command('HLEN', `trl:{${name}:0}:entries`)).toBe(2));
    await eventually(() => expect(events).toContain('expired quick'));
    await eventually(() => expect([a.local.size, b.local.size]).toEqual([2, 2]));
    expect([await a.get('quick'), await server.command('ZCARD', `trl:{${name}:0}:deadlines`)]).toEqual([undefined, 1]);
  });

  test('reports an entry that it cannot decode or filter, and goes on', async () => {
    const errors = [];
    const options = fresh({ partitions: 1 });
    const writer = await join({ ...options, mappings: new NameAndTypeMappings().mapConstant('answer', Money) });
    const filter = Filters.predicate((value) => value.toFixed() !== '');
    const reader = await join({ ...options, filter, onError: (error) => errors.push(error.message) });
    for (const pair of Object.entries({ x: 1, y: 2 })) await writer.put(...pair);
    await reader.sync();
    for (const pair of Object.entries({ x: Money, y: 'no number', z: 3 })) await writer.put(...pair);
    await reader.sync();
    expect(contentOf(reader)).toEqual(new Map([['z', 3]]));
    expect(errors).toEqual([
      expect.stringMatching(/decode .* "x".*answer/),
      expect.stringMatching(/filter threw .* "y"/),
    ]);
    await expect(reader.get('x')).rejects.toThrow(/Cannot decode/);

    await server.command('HSET', `trl:{${options.name}:0}:entries`, 'no\x1b[2Jkey', 'root: 1;', 'root: 1;', '((');
    const late = await join({ ...options, onError: (error) => errors.push(error.message) });
    expect([...(await scanned(late)).keys()].sort()).toEqual(['y', 'z']);
    expect([late.local.size, errors.length, errors.join().includes('\x1b')]).toEqual([2, 8, false]);
  });

  test('ends at 1,500 when three processes each increment 500 times', async () => {
    const options = fresh();
    const starter = await join(options);
    await starter.put('counter', { n: 0 });
    await starter.close();
    const script = fileURLToPath(new URL('incrementer.ts', import.meta.url));
    const cwd = fileURLToPath(new URL('../../..', import.meta.url));
    const children = [1, 2, 3].map(() =>
      fork(script, [server.url, options.name], { cwd, execArgv: ['--import', 'tsx'] }),
    );
    onTestFinished(() => children.forEach((child) => child.kill()));
    const exits = children.map((child) => once(child, 'exit'));
    await Promise.all(children.map((child, i) => Promise.race([once(child, 'message'), exits[i]])));
    for (const child of children) child.send('go');
    // That they end at all shows that close leaves no timer or socket behind.
    expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0, 0]);
    expect((await join(options)).local.get('counter')).toEqual({ n: 1500 });
  });

  test('runs each of its own concurrent updates once', async () => {
    const shared = await join(fresh());
    await shared.put('x', { n: 0 });
    let runs = 0;
    const outcomes = await Promise.allSettled(
      rows(100).map(() => shared.update('x', (draft) => (++runs === 7 ? draft.no.such : draft.n++))),
    );
    expect([runs, await shared.get('x'), outcomes[6].status]).toEqual([100, { n: 99 }, 'rejected']);
  });
});
