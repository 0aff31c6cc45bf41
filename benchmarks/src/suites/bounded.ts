import type { KeyValueCache } from '../contestants/roles.js';
import { cities, copyCity, type City } from '../data/cities.js';
import { seededRandom, shuffle } from '../data/random.js';
import type { Suite, Workload } from './suite.js';

interface Fixture {
  rows: City[];
  create: (capacity: number, ttl: number) => KeyValueCache;
}

const HOUR = 3_600_000;

/** Every row is put in turn, so with room for half of them each put evicts. */
function put(name: string, effect: string, shareHeld: number): Workload<Fixture> {
  return {
    name,
    title: `\`put\` with \`ttl\` and \`maxEntries\`, \`freeze: false\`, ${effect}`,
    goals: [{ target: { within: 2 } }],
    measure({ rows, create }, timer) {
      const cache = create(Math.ceil(rows.length * shareHeld), HOUR);
      const pairs = rows.map((city) => ({ key: `city:${city.cityId}`, city }));
      for (const { key, city } of pairs) cache.put(key, city);
      if (shareHeld === 1) shuffle(pairs, seededRandom(6));
      // Two versions of each row take turns, since putting the stored object again is a shortcut.
      const versions = [1, 2].map((added) =>
        pairs.map(({ key, city }) => ({ key, city: copyCity(city, city.cityId, city.population + added) })),
      );
      return timer.writes(
        () => versions.reverse()[0],
        ({ key, city }) => cache.put(key, city),
        (batch) => batch.map(({ key }) => cache.get(key)?.population),
      );
    },
  };
}

export const bounded: Suite<Fixture> = {
  name: 'bounded',
  section: 'writes',
  scales: [1],
  contestants: {
    'trl-cache': async (scale) => ({
      rows: cities(scale),
      create: (await import('../contestants/trl-cache.js')).boundedCache,
    }),
    'lru-cache': async (scale) => ({
      rows: cities(scale),
      create: (await import('../contestants/lru-cache.js')).boundedCache,
    }),
  },
  workloads: [put('bounded-put', 'over an old value', 1), put('evicting-put', 'evicting', 0.5)],
};
