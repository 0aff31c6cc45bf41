import type { Key, KeyValueCache } from '../contestants/roles.js';
import { cities, copyCity, type City } from '../data/cities.js';
import { seededRandom, shuffle } from '../data/random.js';
import type { Suite, Workload } from './suite.js';

interface Fixture {
  rows: City[];
  create: (capacity: number) => KeyValueCache;
}

type Pair = { key: Key; city: City };

function filled({ create }: Fixture, pairs: readonly Pair[]): KeyValueCache {
  const cache = create(pairs.length);
  for (const { key, city } of pairs) cache.put(key, city);
  return cache;
}

const goals = [{ target: { speedUp: 0.8 } }];

/** The cache keeps integer keys in a table of their own, so each kind of key is measured. */
function workloadsFor(kind: string, keyOf: (city: City) => Key): Workload<Fixture>[] {
  const pairsOf = ({ rows }: Fixture): Pair[] => rows.map((city) => ({ key: keyOf(city), city }));
  const populations = (cache: KeyValueCache, pairs: readonly Pair[]) =>
    pairs.map(({ key }) => cache.get(key)?.population);
  return [
    {
      name: `get-${kind}`,
      title: `\`get\`, ${kind} keys`,
      goals,
      measure(fixture, timer) {
        const pairs = pairsOf(fixture);
        const keys = shuffle(
          pairs.map(({ key }) => key),
          seededRandom(6),
        );
        return timer.reads(keys, filled(fixture, pairs).get, (city) => [city?.cityId]);
      },
    },
    {
      name: `put-${kind}`,
      title: `\`put\` over an old value, \`freeze: false\`, ${kind} keys`,
      goals,
      measure(fixture, timer) {
        const pairs = pairsOf(fixture);
        const cache = filled(fixture, pairs);
        // Two versions of each row take turns, since putting the stored object again is a shortcut.
        const versions = [1, 2].map((added) =>
          shuffle(pairs.slice(), seededRandom(added)).map(({ key, city }) => ({
            key,
            city: copyCity(city, city.cityId, city.population + added),
          })),
        );
        return timer.writes(
          () => versions.reverse()[0],
          ({ key, city }) => cache.put(key, city),
          (batch) => populations(cache, batch),
        );
      },
    },
    {
      name: `fill-${kind}`,
      title: `\`put\` every row afresh, \`freeze: false\`, ${kind} keys`,
      goals,
      measure(fixture, timer) {
        const pairs = pairsOf(fixture);
        return timer.reads(
          [pairs],
          (all) => filled(fixture, all),
          (cache) => populations(cache, pairs),
        );
      },
    },
  ];
}

export const keys: Suite<Fixture> = {
  name: 'keys',
  section: 'features',
  scales: [1],
  contestants: {
    'trl-cache': async (scale) => ({
      rows: cities(scale),
      create: (await import('../contestants/trl-cache.js')).keyValueCache,
    }),
    'lru-cache': async (scale) => ({
      rows: cities(scale),
      create: (await import('../contestants/lru-cache.js')).keyValueCache,
    }),
  },
  workloads: [
    ...workloadsFor('integer', (city) => city.cityId),
    ...workloadsFor('string', (city) => `city:${city.cityId}`),
  ],
};
