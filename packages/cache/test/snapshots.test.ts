import { writerOf, Cache } from '@trl/cache';
import { Filters } from '@trl/filters';
import { LimitError, NameAndTypeMappings, SerializationError, parseDocument } from '@trl/terms';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}
const mappings = new NameAndTypeMappings().mapType('money', Money, { deconstruct: (money) => [money.cents] });
const VERSION_1 = readFileSync(new URL('fixtures/snapshot-v1.trl', import.meta.url), 'utf8');

const textOf = (cache, options) => [...cache.snapshot(options)].join('');
const contentsOf = (cache) => cache.entrySet(null, () => 0);
const cacheOf = (pairs, options) => {
  const cache = new Cache(options);
  cache.putAll(pairs);
  return cache;
};
async function restored(source, options) {
  const cache = new Cache({ clock: () => 0, ...options });
  await cache.restore(source, { mappings });
  return cache;
}

async function expectAllRefused(sources) {
  const cache = cacheOf([['old', 1]]);
  const events = [];
  cache.addListener((event) => events.push(event));
  for (const source of sources) {
    const error = await cache.restore(source, { mappings }).catch((thrown) => thrown);
    expect(error, String(source)).toBeInstanceOf(SerializationError);
    expect(error.message).toMatch(/damaged|cut off|empty|version/);
  }
  expect([contentsOf(cache), events]).toEqual([[{ key: 'old', value: 1 }], []]);
}

test('a snapshot of version 1 opens, and is what is written today', async () => {
  const cache = await restored(VERSION_1);
  const shop = cache.get({ region: 'eu', id: 7 });
  expect(shop).toStrictEqual({ price: new Money(250), tags: ['a;b'], again: ['a;b'] });
  expect(shop.again).toBe(shop.tags);
  expect(cache.get(1)).toEqual({ name: 'Zoë 😀\n', born: new Date(0) });
  expect(cache.get(true)).toEqual(new Map([['k', new Set([NaN, -0.5])]]));
  expect([cache.get('none'), cache.size]).toEqual([null, 4]);
  expect(textOf(cache, { mappings })).toBe(VERSION_1);
  expect(parseDocument(VERSION_1).statements.map(({ labels }) => labels[0])).toEqual(
    'snapshot entry entry entry entry end'.split(' '),
  );
});

test('any entries come back, from chunks of text or bytes that are cut anywhere', async () => {
  const strings = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\ud83d', '\r\n', '\nend: ', '\uFEFF\u2028'));
  const extras = { withBigInt: true, withDate: true, withMap: true, withSet: true };
  const values = fc.oneof(strings, fc.anything({ ...extras, key: strings, maxDepth: 2 })).map((value) => value ?? null);
  const keys = fc.oneof(strings, fc.double(), fc.date(), fc.tuple(fc.bigInt(), fc.boolean()));
  const pairLists = fc.array(fc.tuple(keys, values));
  const property = fc.asyncProperty(pairLists, fc.nat(20), fc.boolean(), async (pairs, step, asBytes) => {
    const cache = cacheOf(pairs);
    const whole = asBytes ? Buffer.from(textOf(cache)) : textOf(cache);
    async function* chunks() {
      for (let at = 0; at < whole.length; at += step + 1) yield whole.slice(at, at + step + 1);
    }
    expect(contentsOf(await restored(chunks()))).toEqual(contentsOf(cache));
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
});

test('a large snapshot comes in chunks, as of the call, as often as it is iterated', async () => {
  const cache = cacheOf(Array.from({ length: 10_000 }, (_, id) => [id, { id, name: `name ${id}` }]));
  const before = contentsOf(cache);
  const snapshot = cache.snapshot();
  cache.clear();
  cache.put(0, 'later');
  expect([...snapshot].length).toBeGreaterThan(3);
  await cache.restore(snapshot);
  expect(contentsOf(cache)).toEqual(before);
});

test('a snapshot cut at any byte is refused', async () => {
  const bytes = Buffer.from(VERSION_1);
  await expectAllRefused(Array.from(bytes, (_, length) => bytes.subarray(0, length)));
});

test('a snapshot with any character changed, dropped or added is refused', async () => {
  const changed = [];
  for (let i = 0; i < VERSION_1.length; i++) {
    const [before, unit, after] = [VERSION_1.slice(0, i), VERSION_1[i], VERSION_1.slice(i + 1)];
    const others = [String.fromCharCode(unit.charCodeAt(0) ^ 1), ' ', '\n', '"', ';', '0', '', `${unit}x`];
    changed.push(...others.filter((other) => other !== unit).map((other) => before + other + after));
  }
  await expectAllRefused(changed);
});

test('lines that are dropped, repeated, swapped or split are refused, as is a second snapshot', async () => {
  const lines = VERSION_1.split('\n');
  await expectAllRefused([
    ...lines.map((_, i) => lines.toSpliced(i, 1).join('\n')),
    ...lines.map((line, i) => lines.toSpliced(i, 0, line).join('\n')),
    lines.with(8, lines[9]).with(9, lines[8]).join('\n'),
    VERSION_1.replace('Zoë', 'Zo\në'),
    `${VERSION_1}\n${VERSION_1}`,
  ]);
});

test('other line ends, blank lines and a byte-order mark are not damage', async () => {
  const expected = contentsOf(await restored(VERSION_1));
  for (const end of ['\n', '\r\n', '\r', '\n\n', '\r\n \r\n']) {
    const text = `\uFEFF${VERSION_1.replaceAll('\n', end)}${end}`;
    for (const source of [text, text.split(''), Buffer.from(text)]) {
      expect(contentsOf(await restored(source))).toEqual(expected);
    }
  }
});

test('each refusal names its cause', async () => {
  const cache = new Cache();
  await expect(cache.restore(VERSION_1.replace('(1)', '(2)'))).rejects.toThrow(/version 2.*up to version 1/);
  await expect(cache.restore('[{"id":1}]')).rejects.toThrow(/not a snapshot/);
  await expect(cache.restore(VERSION_1)).rejects.toThrow(/cannot be read at line 8.*money/);
  await expect(cache.restore(VERSION_1.replace('o1(1', 'o1(?').replaceAll('\n', '\r\n').split(''))).rejects.toThrow(
    /line 4/,
  );
  await expect(cache.restore(VERSION_1, { mappings, limits: { maxDepth: 2 } })).rejects.toThrow(LimitError);
  for (const source of [undefined, 5, {}, [5]])
    await expect(cache.restore(source)).rejects.toThrow(/iterable of strings/);
});

test('a value that would not come back the same is refused, with its key and path', () => {
  const cache = cacheOf([['shop', { price: new Money(1) }]]);
  expect(() => textOf(cache)).toThrow(/key "shop".*Money.*entry\.value\.price/);
});

test('a source that fails leaves the cache as it was', async () => {
  const cache = cacheOf([[1, 'old']]);
  async function* failing() {
    yield VERSION_1;
    throw new Error('connection lost');
  }
  await expect(cache.restore(failing(), { mappings })).rejects.toThrow('connection lost');
  expect(cache.values()).toEqual(['old']);
});

test('indexes, views and listeners follow a restore, and the values are frozen', async () => {
  const cache = cacheOf(Object.entries({ gone: { n: 1 }, kept: { n: 2 } }));
  cache.addIndex('n', true);
  const view = cache.view(Filters.less('n', 3), 'n');
  const events = [];
  cache.addListener(({ type, key }) => events.push(`${type} ${key} ${cache.size}`));
  await cache.restore(cacheOf(Object.entries({ kept: { n: 5 }, added: { n: 0 } })).snapshot());
  expect(events).toEqual(['deleted gone 2', 'updated kept 2', 'inserted added 2']);
  expect([view.keySet(), cache.keySet(Filters.equal('n', 5))]).toEqual([['added'], ['kept']]);
  expect(Object.isFrozen(cache.get('kept'))).toBe(true);
});

test('entries keep their expiry times, and those that have passed are dropped', async () => {
  let now = 1000;
  const clock = () => now;
  const cache = new Cache({ clock });
  for (const ttl of [10, 20, 30, Infinity]) cache.put(ttl, 'value', { ttl });
  now = 1010;
  const text = textOf(cache);
  expect(text).toContain('checksum>(3,');
  now = 1020;
  const copy = await restored(text, { clock, ttl: 1 });
  expect(copy.keySet(null, () => 0)).toEqual([30, Infinity]);
  now = 1030;
  expect(copy.keySet()).toEqual([Infinity]);
});

test('a bounded cache keeps the entries that were used last', async () => {
  const cache = cacheOf(Object.entries({ a: 1, b: 2, c: 3, d: 4 }), { maxEntries: 9 });
  cache.get('a');
  const copy = await restored(cache.snapshot(), { maxEntries: 2 });
  expect(copy.keySet().sort()).toEqual(['a', 'd']);
  copy.put('e', 5);
  expect(copy.keySet().sort()).toEqual(['a', 'e']);
});

test('a load in flight does not write over a restore', async () => {
  const cache = new Cache();
  let finish;
  const loaded = new Promise((resolve) => (finish = resolve));
  const loads = ['in', 'out'].map((key) => cache.getOrLoad(key, () => loaded));
  await cache.restore(cacheOf([['in', 'restored']]).snapshot());
  finish('stale');
  await Promise.all(loads);
  expect(contentsOf(cache)).toEqual([{ key: 'in', value: 'restored' }]);
});

test('a read-only cache gives a snapshot but takes none, even one that it has begun to read', async () => {
  const cache = cacheOf([[1, 'old']]);
  const begun = cache.restore(new Cache().snapshot());
  writerOf(cache).reserve('Read only.');
  await expect(begun).rejects.toThrow('Read only.');
  await expect(cache.restore('')).rejects.toThrow('Read only.');
  expect((await restored(cache.snapshot())).values()).toEqual(['old']);
});
