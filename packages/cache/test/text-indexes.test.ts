import { Cache } from '@trl/cache';
import { Extractors } from '@trl/extractors';
import { Filters, LikeFilter } from '@trl/filters';
import { describe, expect, test } from 'vitest';

const it = Extractors.identity();

test.each([
  [
    Filters.search(it, 'sao PAUL'),
    ['São Paulo', 'Paulo Sa\u0303o', 'saopaul'],
    ['São', 'Sao Pau lo', null, ['sao paul']],
  ],
  [Filters.search(it, 'izmir'), ['İzmir', 'IZMIR', 'ızmır'], ['izmit']],
  [Filters.search(it, 'ŁÓDŹ'), ['Lodz', 'Łódź'], ['Lod']],
  [Filters.search(it, 'strasse'), ['Straße', 'STRAẞE'], ['Strase']],
  [Filters.search(it, 'ΟΔΟΣ'), ['οδός', 'οδοσα'], ['οδο']],
  [Filters.search(it, 'काम'), ['कामना'], ['कम']],
  [Filters.search(it, '서울'), ['서울시'.normalize('NFD')], ['부산']],
  [Filters.search(it, '5%\t_'), ['a_b 15%'], ['15 b']],
  [Filters.search(it, '\ud83d'), ['a\ud83d'], ['😀', '\ud83e']],
  [Filters.search(it, ' \n\u0301'), ['', 'a'], [null, 1]],
  [Filters.startsWith(it, '5%_'), ['5%_', '5%_a'], ['50a', 'a5%_', null]],
  [Filters.startsWith(it, 'ÉL', true), ['élan'], ['elan']],
  [Filters.startsWith(it, '\ud83d'), ['\ud83da'], ['😀']],
  [Filters.startsWith(it, ''), ['', 'a'], [null, 1]],
  [new LikeFilter(it, 'a%', true), ['Ab', 'ab'], ['b']],
  [new LikeFilter(it, 'a%', false), ['ab'], ['Ab']],
])('%s passes what it should', (filter, passing, failing) => {
  expect([...passing, ...failing].filter((value) => filter.evaluate(value))).toEqual(passing);
});

test('text that is not a string is refused', () => {
  expect(() => Filters.search('name', undefined)).toThrow(
    'The text to search for must be a string, but got undefined.',
  );
  expect(() => Filters.startsWith('name', 5)).toThrow('A prefix must be a string, but got 5.');
  expect(() => Filters.startsWith('name', 'a', 'yes')).toThrow(/ignoreCase must be true or false/);
  expect(() => new LikeFilter('name', 'a', true, true)).toThrow(/escape must be one character/);
});

test('ilike folds every cased letter as a regular expression does, and a text index misses none', () => {
  const all = Array.from({ length: 0x20000 }, (_, point) => String.fromCodePoint(point));
  const letters = all.filter((letter) => /[\p{Changes_When_Casemapped}\p{Changes_When_Casefolded}]/u.test(letter));
  const [alphabet, cache] = [letters.join(''), new Cache()];
  cache.addIndex(it, { text: true });
  for (const letter of letters) cache.put(letter, `--${letter}`);
  const wrong = letters.filter((letter) => {
    const alike = alphabet.match(new RegExp(letter, 'giu')).sort().join();
    const filters = [Filters.like(it, `%--${letter}`, null, true), Filters.startsWith(it, `--${letter}`, true)];
    return filters.some((filter) => cache.keySet(filter).sort().join() !== alike);
  });
  expect(wrong).toEqual([]);
}, 60_000);

describe('a text index', () => {
  const towns = (options) => {
    const cache = new Cache();
    cache.putAll(Array.from({ length: 1000 }, (_, n) => [n, { name: `${n} Town` }]));
    cache.put(1000, { name: 'São Paulo' });
    cache.addIndex('name', options);
    return cache;
  };

  test.each([
    Filters.like('name', '%aul%'),
    Filters.like('name', '%_AUL_', null, true),
    Filters.like('name', 'Sã%'),
    Filters.startsWith('name', 'SÃ', true),
    Filters.search('name', 'o SAO'),
  ])('serves %s', (filter) => {
    const cache = towns({ text: true });
    expect(cache.explain(filter).steps).toMatchObject([
      { operation: 'index', description: String(filter), estimate: 1 },
    ]);
    expect(cache.keySet(filter)).toEqual([1000]);
  });

  test('counts its memory', () => {
    expect(towns({ text: true }).indexes.get('name').units).toBeGreaterThan(
      towns({}).indexes.get('name').units + 20_000,
    );
  });

  test('copes with long texts', () => {
    const cache = towns({ text: true });
    const long = Array.from({ length: 40_000 }, (_, n) => `${n.toString(36)}ß`).join(' ');
    cache.put(7, { name: `${long} needle` });
    expect(cache.keySet(Filters.search('name', 'NEEDLE 9ixss'))).toEqual([7]);
    expect(cache.keySet(Filters.startsWith('name', long.slice(0, 20_000).replaceAll('a', 'A'), true))).toEqual([7]);
    cache.put(7, { name: long });
    expect(cache.keySet(Filters.search('name', 'needle'))).toEqual([]);
  });
});

test('words of two and three characters are found by the index alone, wherever they stand', () => {
  const characters = ['a', 'B', 'é', 'ß', 'я', '\0', '\x7f', '-'];
  const pairs = characters.flatMap((a) => characters.map((b) => a + b));
  const triples = pairs.flatMap((pair) => characters.map((c) => pair + c));
  const texts = [...pairs, ...triples, ...triples.map((text, i) => `${text}q${i}`)];
  const [cache, twin] = [new Cache(), new Cache()];
  cache.addIndex('text', { text: true });
  for (const each of [cache, twin]) texts.forEach((text, key) => each.put(key, { text }));
  for (const word of [...pairs, ...triples]) {
    for (const filter of [Filters.search('text', word), Filters.like('text', `%${word}%`)]) {
      expect(cache.keySet(filter).sort()).toEqual(twin.keySet(filter).sort());
    }
  }
});
