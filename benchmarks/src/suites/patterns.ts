import { Cache, Filters, LimitFilter, orderBy } from '../product.js';
import { sourceCities } from '../data/cities.js';
import { countries, largeCountries, populationRanges } from '../data/operands.js';
import { copyPlace, places, TAGS, type Place } from '../data/places.js';
import { pick, seededRandom } from '../data/random.js';
import type { Suite, Workload } from './suite.js';

type Places = Cache<number, Place>;
type Direction = 'asc' | 'desc';

/** The array has only the rows. */
interface Fixture {
  rows: Place[];
  cache?: Places;
}

/** The same work, done by the cache and by a plain array. */
interface Pattern<Operand, FromCache, FromArray> {
  name: string;
  title: string;
  operands: () => readonly Operand[];
  cache: (cache: Places, operand: Operand) => FromCache;
  array: (rows: Place[], operand: Operand) => FromArray;
}

function indexedPlaces(scale: number): Fixture {
  const rows = places(scale);
  const cache: Places = new Cache();
  cache.putAll(rows.map((place) => [place.id, place]));
  cache.addIndex('country');
  cache.addIndex('size');
  cache.addIndex('tags');
  cache.addIndex('active', true);
  cache.addIndex('population', true);
  return { rows, cache };
}

const keysOf = (entries: { key: number }[]) => entries.map((entry) => entry.key);
const idsOf = (rows: Place[]) => rows.map((place) => place.id);

function listing<Operand>(
  ordered: 'ordered' | 'unordered',
  pattern: Pattern<Operand, { key: number }[], Place[]>,
): Workload<Fixture> {
  const arrange = (ids: number[]) => (ordered === 'ordered' ? ids : ids.sort((a, b) => a - b));
  return {
    name: pattern.name,
    title: pattern.title,
    measure: ({ rows, cache }, timer) =>
      cache
        ? timer.reads(
            pattern.operands(),
            (operand) => pattern.cache(cache, operand),
            (entries) => arrange(keysOf(entries)),
          )
        : timer.reads(
            pattern.operands(),
            (operand) => pattern.array(rows, operand),
            (found) => arrange(idsOf(found)),
          ),
  };
}

function counting<Operand>(pattern: Pattern<Operand, number, number>): Workload<Fixture> {
  return {
    name: pattern.name,
    title: pattern.title,
    measure: async ({ rows, cache }, timer) => ({
      ...(await timer.reads(
        pattern.operands(),
        (operand) => (cache ? pattern.cache(cache, operand) : pattern.array(rows, operand)),
        (count) => [count],
      )),
      rows: undefined,
    }),
  };
}

function sortedMatches(rows: Place[], matches: (place: Place) => boolean, direction: Direction): Place[] {
  const sign = direction === 'asc' ? 1 : -1;
  return rows.filter(matches).sort((a, b) => sign * (a.population - b.population) || a.id - b.id);
}

function top20(rows: Place[], matches: (place: Place) => boolean, direction: Direction = 'desc'): Place[] {
  return sortedMatches(rows, matches, direction).slice(0, 20);
}

function count(rows: Place[], matches: (place: Place) => boolean): number {
  return rows.reduce((sum, place) => (matches(place) ? sum + 1 : sum), 0);
}

const directions = (): Direction[] => ['asc', 'desc'];
const smallCountries = () => countries(200, 500).slice(0, 4);
const countriesWithRanges = (codes: string[]) =>
  populationRanges(codes.length, 300).map((range, index) => ({ ...range, country: codes[index] }));

const sortedPages = [
  listing('ordered', {
    name: 'top-of-few',
    title: 'Top 20 of a country with few cities',
    operands: () => countries(25, 50).slice(0, 4),
    cache: (cache, code) =>
      cache.entrySet(new LimitFilter(Filters.equal('country', code), 20), orderBy('population', 'desc')),
    array: (rows, code) => top20(rows, (place) => place.country === code),
  }),
  listing('ordered', {
    name: 'top-at-far-end',
    title: 'Top 20 when every match is at the far end',
    operands: () => [['village', 'desc'] as const, ['city', 'asc'] as const],
    cache: (cache, [size, direction]) =>
      cache.entrySet(new LimitFilter(Filters.equal('size', size), 20), orderBy('population', direction)),
    array: (rows, [size, direction]) => top20(rows, (place) => place.size === size, direction),
  }),
  listing('ordered', {
    name: 'ties-first-page',
    title: 'The first page of an order with two values',
    operands: directions,
    cache: (cache, direction) => cache.entrySet(new LimitFilter(Filters.always(), 20), orderBy('active', direction)),
    array: (rows, direction) =>
      rows
        .filter((place) => place.active === (direction === 'desc'))
        .sort((a, b) => a.id - b.id)
        .slice(0, 20),
  }),
  listing('ordered', {
    name: 'ties-all-pages',
    title: 'All pages of a tenth of the rows, all tied',
    operands: directions,
    cache(cache, direction) {
      const all = [];
      for (const page = new LimitFilter(Filters.less('population', 1), 100); ; page.nextPage()) {
        const entries = cache.entrySet(page, orderBy('population', direction));
        if (entries.length === 0) return all;
        all.push(...entries);
      }
    },
    array: (rows, direction) => sortedMatches(rows, (place) => place.population < 1, direction),
  }),
];

const filtersOnIndexes = [
  counting({
    name: 'count-equal',
    title: '`count` of a large country',
    operands: () => largeCountries().slice(0, 4),
    cache: (cache, code) => cache.count(Filters.equal('country', code)),
    array: (rows, code) => count(rows, (place) => place.country === code),
  }),
  counting({
    name: 'count-range',
    title: '`count` of a range with a tenth of the rows',
    operands: () => populationRanges(4, 13_523),
    cache: (cache, { low, high }) => cache.count(Filters.between('population', low, high)),
    array: (rows, { low, high }) => count(rows, (place) => place.population >= low && place.population <= high),
  }),
  listing('unordered', {
    name: 'in',
    title: '`in` ten countries',
    operands: () => [0, 10, 20].map((start) => countries(100, 500).slice(start, start + 10)),
    cache: (cache, codes) => cache.entrySet(Filters.in('country', codes)),
    array(rows, codes) {
      const wanted = new Set(codes);
      return rows.filter((place) => wanted.has(place.country));
    },
  }),
  listing('unordered', {
    name: 'any',
    title: '`any` of a country and a range',
    operands: () => countriesWithRanges(smallCountries()),
    cache: (cache, { country, low, high }) =>
      cache.entrySet(Filters.any(Filters.equal('country', country), Filters.between('population', low, high))),
    array: (rows, { country, low, high }) =>
      rows.filter((place) => place.country === country || (place.population >= low && place.population <= high)),
  }),
  listing('unordered', {
    name: 'not',
    title: '`not` a range that holds nearly every row',
    operands: () => [1_000_000, 1_500_000, 2_000_000],
    cache: (cache, least) => cache.entrySet(Filters.not(Filters.less('population', least))),
    array: (rows, least) => rows.filter((place) => !(place.population < least)),
  }),
  listing('unordered', {
    name: 'and-not',
    title: 'A range and `not` a large country',
    operands: () => countriesWithRanges(largeCountries().slice(0, 4)),
    cache: (cache, { country, low, high }) =>
      cache.entrySet(Filters.between('population', low, high).and(Filters.not(Filters.equal('country', country)))),
    array: (rows, { country, low, high }) =>
      rows.filter((place) => place.population >= low && place.population <= high && place.country !== country),
  }),
  listing('unordered', {
    name: 'contains',
    title: '`contains` on an array field',
    operands: () => TAGS.slice(0, 3),
    cache: (cache, tag) => cache.entrySet(Filters.contains('tags', tag)),
    array: (rows, tag) => rows.filter((place) => place.tags.includes(tag)),
  }),
];

/** Comes last, since it changes the rows. */
const alternating: Workload<Fixture> = {
  name: 'write-then-read',
  title: 'A write, then a top 20 of the range it landed in',
  measure({ rows, cache }, timer) {
    const random = seededRandom(8);
    const change = (position: number) => ({
      position,
      place: copyPlace(rows[position], { population: 1 + pick(sourceCities(), random).population }),
    });
    return timer.writes(
      () => Array.from({ length: 8 }, () => change(random(rows.length))),
      ({ position, place }) => {
        const [low, high] = [place.population >> 1, place.population];
        if (cache) {
          cache.put(place.id, place);
          const page = new LimitFilter(Filters.between('population', low, high), 20);
          return keysOf(cache.entrySet(page, orderBy('population', 'desc')));
        }
        rows[position] = place;
        return idsOf(top20(rows, ({ population }) => population >= low && population <= high));
      },
      (_, results) => results,
    );
  },
};

/** Queries that catch an engine tuned only for the common case. */
export const patterns: Suite<Fixture> = {
  name: 'patterns',
  section: 'harder',
  scales: [1, 10],
  contestants: { 'trl-cache': indexedPlaces, array: (scale) => ({ rows: places(scale) }) },
  slow: ['trl-cache', 'array'],
  workloads: [...sortedPages, ...filtersOnIndexes, alternating],
};
