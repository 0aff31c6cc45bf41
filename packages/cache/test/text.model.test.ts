import { Cache } from '@trl/cache';
import { ConditionalExtractor } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** Each letter, and what it is to `search`. */
const BARE = {
  ...{ a: 'a', A: 'a', á: 'a', '\u0301': '', b: 'b', ' ': ' ', '%': '%', _: '_', '\0': '\0' },
  ...{ σ: 'σ', ς: 'σ', Σ: 'σ', s: 's', ſ: 's', ß: 'ss', ẞ: 'ss', k: 'k', '\u212a': 'k' },
  ...{ i: 'i', I: 'i', İ: 'i', ı: 'i', ι: 'ι', '\u0345': 'ι', '𐐀': '𐐨', '𐐨': '𐐨', '😀': '😀' },
  ...{ '\ud83d': '\ud83d', '\ude00': '\ude00' },
};
const LETTERS = Object.keys(BARE);

const spelled = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
const bare = (text) =>
  [...text]
    .flatMap((character) => [...BARE[character]])
    .map(spelled)
    .join('');
const byRegExp = (source, ignoreCase) => (text) => new RegExp(source, ignoreCase ? 'isu' : 'su').test(text);
const wild = (character) => ({ '%': '.*', _: '.' })[character] ?? spelled(character);

/** Each kind of query, with a plain way to say which strings it passes. */
const QUERIES = {
  like: (text, ignoreCase) => [
    Filters.like('name', text, null, ignoreCase),
    byRegExp(`^${[...text].map(wild).join('')}$`, ignoreCase),
  ],
  within: (text, ignoreCase) => QUERIES.like(`%${text}%`, ignoreCase),
  before: (text, ignoreCase) => QUERIES.like(`${text}%`, ignoreCase),
  after: (text, ignoreCase) => QUERIES.like(`%${text}`, ignoreCase),
  startsWith: (text, ignoreCase) => [
    Filters.startsWith('name', text, ignoreCase),
    byRegExp(`^${[...text].map(spelled).join('')}`, ignoreCase),
  ],
  search: (text) => [
    Filters.search('name', text),
    (name) => text.split(' ').every((word) => bare(name).includes(bare(word))),
  ],
};

const KINDS_OF_INDEX = [
  () => {},
  (cache) => cache.addIndex('name'),
  (cache) => cache.addIndex('name', true),
  (cache) => cache.addIndex('name', { text: true }),
  (cache) => cache.addIndex('name', { text: true, ordered: true }),
  (cache) => cache.addIndex(new ConditionalExtractor(Filters.equal('group', 1), 'name'), { text: true }),
];

const sorted = (keys) => keys.toSorted((a, b) => a - b);

test('text filters pass what a plain model does, under writes and with any index', () => {
  const text = fc.string({ unit: fc.constantFrom(...LETTERS), minLength: 1, maxLength: 8, size: 'max' });
  const other = fc.constantFrom(null, undefined, 7, 7n, '', true, new Date(0), ['aab'], new Set(['aab']), { a: 'aab' });
  const name = fc.oneof({ arbitrary: text, weight: 5 }, other);
  const write = fc.tuple(fc.nat(24), fc.option(fc.record({ name, group: fc.nat(1) }), { freq: 6 }));
  // A piece of a stored name, with some letters changed for their like, since text made at random would find nothing.
  const query = fc.record({
    kind: fc.constantFrom(...Object.keys(QUERIES)),
    ignoreCase: fc.boolean(),
    source: fc.nat(),
    from: fc.constantFrom(0, 0, 1, 2),
    length: fc.nat(7),
    changes: fc.array(fc.nat(5), { maxLength: 7 }),
  });
  const round = fc.tuple(fc.array(write, { minLength: 8, maxLength: 30 }), fc.array(query, { minLength: 8 }));
  let found = 0;
  fc.assert(
    fc.property(fc.array(round, { minLength: 3, maxLength: 3 }), fc.nat(1), (rounds, indexedAfter) => {
      const model = new Map();
      const caches = KINDS_OF_INDEX.map(() => new Cache());
      rounds.forEach(([writes, queries], number) => {
        if (number === indexedAfter) caches.forEach((cache, i) => KINDS_OF_INDEX[i](cache));
        for (const [key, row] of writes) {
          for (const cache of caches) void (row ? cache.put(key, row) : cache.remove(key));
          void (row ? model.set(key, row) : model.delete(key));
        }
        const named = [...model].filter(([, row]) => typeof row.name === 'string');
        for (const { kind, ignoreCase, source, from, length, changes } of queries) {
          const piece = [...(named[source % named.length]?.[1].name ?? '').slice(from, from + length)].map(
            (letter, i) => {
              const alike = LETTERS.filter((candidate) => BARE[candidate] === BARE[letter]);
              return alike[changes[i]] ?? (letter in BARE ? letter : '_');
            },
          );
          const [filter, passes] = QUERIES[kind](piece.join(''), ignoreCase);
          const passing = named.filter(([, row]) => passes(row.name));
          found += Number(passing.length > 0 && piece.length > 2);
          const expected = [passing, passing.filter(([, row]) => row.group === 1)].map((rows) =>
            sorted(rows.map(([key]) => key)),
          );
          for (const cache of caches) {
            const filters = [filter, Filters.equal('group', 1).and(filter)];
            expect(
              filters.map((asked) => sorted(cache.keySet(asked))),
              String(filter),
            ).toEqual(expected);
            expect(cache.count(Filters.not(filter))).toBe(model.size - passing.length);
          }
        }
      });
    }),
    { seed: 11, numRuns: 60 },
  );
  expect(found).toBeGreaterThan(180);
}, 60_000);

test('a text index follows postings as they grow past a block, turn dense and thin out again', () => {
  const nameOf = (n, round) => `${n % (round + 2) === 0 ? 'Old' : 'New'} ${((n * 7919 + round) % 46_656).toString(36)}`;
  const model = new Map(Array.from({ length: 70_000 }, (_, n) => [n, { name: nameOf(n, 0) }]));
  const cache = new Cache();
  cache.putAll(model);
  cache.addIndex('name', { text: true });
  const check = () => {
    for (const piece of ['old', 'new a', 'w zz', 'd 1', 'abc']) {
      const where = (passes) => [...model].flatMap(([key, { name }]) => (passes(name.toLowerCase()) ? key : [])).join();
      expect(sorted(cache.keySet(Filters.like('name', `%${piece}%`, null, true))).join()).toBe(
        where((name) => name.includes(piece)),
      );
      expect(sorted(cache.keySet(Filters.startsWith('name', piece, true))).join()).toBe(
        where((name) => name.startsWith(piece)),
      );
    }
  };
  check();
  const full = cache.indexes.get('name').units;
  for (let n = 69_999; n >= 0; n -= 5) cache.put(n, model.set(n, { name: nameOf(n, 1) }).get(n));
  check();
  for (let n = 0; n < 70_000; n++) if (n % 101 !== 0 && model.delete(n)) cache.remove(n);
  check();
  expect(cache.indexes.get('name').units).toBeLessThan(full / 4);
}, 60_000);
