import type { KeyValueCache } from '../contestants/roles.js';
import { cities, copyCity, type City } from '../data/cities.js';
import { seededRandom, shuffle } from '../data/random.js';
import type { Suite } from './suite.js';

interface Fixture {
  rows: City[];
  create: (capacity: number) => KeyValueCache;
}

function filled({ rows, create }: Fixture): KeyValueCache {
  const cache = create(rows.length);
  for (const city of rows) cache.put(city);
  return cache;
}

const goals = [{ target: { speedUp: 0.8 } }];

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
    {
      name: 'get',
      title: '`get`',
      goals,
      measure(fixture, timer) {
        const ids = fixture.rows.map((city) => city.cityId);
        return timer.reads(shuffle(ids, seededRandom(6)), filled(fixture).get, (city) => [city?.cityId]);
      },
    },
    {
      name: 'put',
      title: '`put` over an old value, `freeze: false`',
      goals,
      measure(fixture, timer) {
        const cache = filled(fixture);
        // Two versions of each row take turns, since putting the stored object again is a shortcut.
        const versions = [1, 2].map((added) =>
          shuffle(
            fixture.rows.map((city) => copyCity(city, city.cityId, city.population + added)),
            seededRandom(added),
          ),
        );
        return timer.writes(
          () => versions.reverse()[0],
          cache.put,
          (batch) => batch.map((city) => cache.get(city.cityId)?.population),
        );
      },
    },
    {
      name: 'fill',
      title: '`put` every row into an empty cache, `freeze: false`',
      goals,
      measure: (fixture, timer) =>
        timer.reads([fixture], filled, (cache) => fixture.rows.map((city) => cache.get(city.cityId)?.population)),
    },
  ],
};
