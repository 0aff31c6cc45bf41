import fc from 'fast-check';
import { Aggregators, Cache, Extractors, Filters, valuesEqual } from 'trl-cache';
import { SharedCache } from 'trl-cache/redis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startProxy } from './proxy.js';
import { hasRedis } from './servers.js';
import {
  contentOf,
  join,
  orders,
  passWritesByNotice,
  scanned,
  statOf,
  stopTicks,
  suiteServer,
  trafficOfAPart,
} from './support.js';

const tenant = Extractors.key('tenant');

describe.skipIf(!hasRedis)('a shared cache with affinity', () => {
  const { server, fresh, pair } = suiteServer();

  test('holds its tenants alone, and still reaches the others', async () => {
    const [a, b] = await pair(
      { affinity: 'tenant', partitions: 4 },
      { hold: ['tenant-1'], filter: Filters.less('total', 5) },
    );
    await a.putAll(orders(2));
    await b.sync();
    expect(b.local.keySet().map(({ id }) => id)).toEqual([1, 201]);
    const other = { tenant: 'tenant-2', id: 2 };
    await b.update({ tenant: 'tenant-1', id: 1 }, (draft) => (draft.total = 9));
    expect(await b.update(other, (draft) => draft.total++)).toMatchObject({ total: 1 });
    expect([b.local.size, (await b.get(other)).total, (await scanned(b)).size]).toEqual([1, 1, 400]);
    await b.clear();
    await a.sync();
    expect([a.local.size, b.local.size]).toEqual([0, 0]);
  });

  test('hears of writes to its tenants without polling', async () => {
    stopTicks();
    const [a, b] = await pair({ affinity: 'tenant', hold: [] }, { hold: new Set(['acme']) });
    await passWritesByNotice(a, b, { tenant: 'acme' });
  });

  test('agrees with a Cache on tenants of every kind, whichever way a filter fixes them', async () => {
    const tenants = [
      'a',
      'ab',
      '',
      'a"b\n\\',
      '\ud800😀',
      '7',
      7,
      7n,
      17,
      -0,
      1e21,
      0.5,
      NaN,
      2n ** 70n,
      true,
      new Date(7),
      [7],
      { a: 7 },
    ];
    const options = fresh({ affinity: 'tenant', partitions: 3 });
    const writer = await join({ ...options, hold: [] });
    const model = new Cache();
    const pairs = tenants.flatMap((one, i) =>
      [0, 1].map((n) => [
        { id: 2 * i + n, tenant: one },
        { n, tenant: 'a' },
      ]),
    );
    model.putAll(pairs);
    await writer.putAll(pairs);

    const holder = await join({ ...options, hold: tenants.slice(3, 7) });
    expect(contentOf(holder)).toEqual(
      new Map(pairs.filter(([key]) => tenants.slice(3, 7).some((t) => valuesEqual(t, key.tenant)))),
    );

    const value = fc.constantFrom(...tenants, null, new Set());
    const { filter } = fc.letrec((tie) => ({
      filter: fc.oneof(
        { maxDepth: 2 },
        value.map((one) => Filters.equal(tenant, one)),
        fc.array(value, { maxLength: 3 }).map((some) => Filters.in(tenant, some)),
        fc.constantFrom(...pairs).map(([key]) => Filters.equal(Extractors.key(), key)),
        fc.constantFrom(Filters.equal('n', 1), Filters.equal('tenant', 'a')),
        fc.tuple(tie('filter'), fc.constantFrom('and', 'or', 'xor'), tie('filter')).map(([a, op, b]) => a[op](b)),
        tie('filter').map((inner) => Filters.not(inner)),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(filter, async (one) => {
        const ids = (keys) => [...keys].map(({ id }) => id).sort();
        expect(ids((await scanned(writer, one)).keys())).toEqual(ids(model.keySet(one)));
      }),
      { seed: 14, numRuns: 300, endOnFailure: true },
    );
  });

  test('reads one partition when the filter fixes the tenant', async () => {
    stopTicks();
    const shared = await join(fresh({ affinity: 'tenant', hold: [] }));
    await shared.putAll(orders(3, 2));
    const filter = Filters.greater('total', 1).and(Filters.equal(tenant, 'tenant-9'));
    const before = await statOf(server, 'cmdstat_evalsha:calls=');
    expect([(await scanned(shared, filter)).size, await shared.aggregate(filter, Aggregators.sum('total'))]).toEqual([
      3, 6,
    ]);
    expect((await statOf(server, 'cmdstat_evalsha:calls=')) - before).toBe(2);
    expect([await shared.removeAll(filter), await shared.aggregate(null, Aggregators.count())]).toEqual([3, 597]);
  });

  test('sends a process with two of 200 tenants under a fifteenth of the bytes', async () => {
    const { loading, following } = await trafficOfAPart(async () => {
      const proxy = await startProxy(server.port, onTestFinished);
      return { options: { url: proxy.url }, take: proxy.takeReceived };
    });
    expect(loading).toBeLessThan(1 / 15);
    expect(following).toBeLessThan(1 / 15);
  });

  test('refuses a process that differs, and a key without the member', async () => {
    const [options, plain] = [fresh({ affinity: 'tenant', hold: [] }), fresh()];
    const [shared] = [await join(options), await join(plain)];
    const connect = (more) => SharedCache.connect({ ...options, ...more });
    await expect(connect({ affinity: 'region' })).rejects.toThrow(/affinity "tenant", but .* affinity "region"/);
    await expect(connect({ affinity: undefined })).rejects.toThrow(/affinity "tenant", but .* no affinity/);
    await expect(connect({ name: plain.name })).rejects.toThrow(/has no affinity, but/);
    for (const key of ['acme', ['acme'], { id: 1 }, { tenant: null }]) {
      const calls = [
        shared.get(key),
        shared.getAll([key]),
        shared.put(key, 1),
        shared.putAll([...orders(1), [key, 1]]),
        shared.remove(key),
        shared.update(key, () => 1),
        shared.getOrLoad(key, () => 1),
      ];
      await Promise.all(calls.map((call) => expect(call).rejects.toThrow(/affinity "tenant", so a key must/)));
    }
    expect((await scanned(shared)).size).toBe(0);
  });

  test.each([
    [{ affinity: '' }, /affinity must be/],
    [{ affinity: ['tenant'] }, /affinity must be/],
    [{ hold: ['acme'] }, /hold needs an affinity/],
    [{ affinity: 'tenant', hold: 'acme' }, /hold must be an array/],
    [{ affinity: 'tenant', hold: [undefined] }, /null or undefined/],
    [{ streamBytes: 0 }, /streamBytes must be/],
  ])('refuses the options %o', async (options, message) => {
    await expect(SharedCache.connect(fresh(options))).rejects.toThrow(message);
  });
});
