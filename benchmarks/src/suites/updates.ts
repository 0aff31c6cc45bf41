import { Cache, Filters } from '../product.js';
import { copyPlace, places, randomTags, type Place } from '../data/places.js';
import { pick, seededRandom } from '../data/random.js';
import type { Suite } from './suite.js';

/** Places, indexed by `active` and by `tags`. */
interface Fixture {
  rows: Place[];
  put: (place: Place) => unknown;
  active(): Iterable<number>;
  tagged(tag: string): Iterable<number>;
}

const BATCH = 200;

function cached(rows: Place[]): Fixture {
  const cache = new Cache<number, Place>();
  cache.putAll(rows.map((place) => [place.id, place]));
  cache.addIndex('active');
  cache.addIndex('tags');
  return {
    rows,
    put: (place) => cache.put(place.id, place),
    active: () => cache.keySet(Filters.equal('active', true)),
    tagged: (tag) => cache.keySet(Filters.contains('tags', tag)),
  };
}

/** What one would write by hand: a Map of the rows, and a Set of ids for each indexed value. */
function mapOfSets(rows: Place[]): Fixture {
  const byId = new Map<number, Place>();
  const ids = new Map<boolean | string, Set<number>>();
  const idsWith = (value: boolean | string) => ids.get(value) ?? ids.set(value, new Set()).get(value)!;
  const put = (place: Place) => {
    const old = byId.get(place.id);
    byId.set(place.id, place);
    if (old?.active !== place.active) {
      if (old) idsWith(old.active).delete(place.id);
      idsWith(place.active).add(place.id);
    }
    for (const tag of old?.tags ?? []) if (!place.tags.includes(tag)) idsWith(tag).delete(place.id);
    for (const tag of place.tags) if (!old?.tags.includes(tag)) idsWith(tag).add(place.id);
  };
  rows.forEach(put);
  return { rows, put, active: () => idsWith(true), tagged: idsWith };
}

const ascending = (ids: Iterable<number>) => [...ids].sort((a, b) => a - b);

/** Writes that move rows between very large postings, or between several at once. */
export const updates: Suite<Fixture> = {
  name: 'updates',
  section: 'harder',
  scales: [1, 10],
  contestants: { 'trl-cache': (scale) => cached(places(scale)), 'map-of-sets': (scale) => mapOfSets(places(scale)) },
  slow: ['trl-cache', 'map-of-sets'],
  workloads: [
    {
      name: 'update-flag',
      title: 'Update a field with two values',
      measure({ rows, put, active }, timer) {
        const random = seededRandom(9);
        const flip = (position: number) =>
          (rows[position] = copyPlace(rows[position], { active: !rows[position].active }));
        return timer.writes(
          () => Array.from({ length: BATCH }, () => flip(random(rows.length))),
          put,
          () => ascending(active()),
        );
      },
    },
    {
      name: 'update-array',
      title: 'Update an array field',
      measure({ rows, put, tagged }, timer) {
        const random = seededRandom(10);
        return timer.writes(
          () => Array.from({ length: BATCH }, () => copyPlace(pick(rows, random), { tags: randomTags(random) })),
          put,
          (batch) => batch.map(({ tags }) => ascending(tagged(tags[0]))),
        );
      },
    },
  ],
};
