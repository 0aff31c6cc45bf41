import { cities } from './cities.js';
import { seededRandom, type Random } from './random.js';

/** A city with the kinds of field that the source lacks. */
export interface Place {
  id: number;
  country: string;
  population: number;
  /** Follows from the population, so each size lies in one stretch of the order by population. */
  size: 'village' | 'town' | 'city';
  /** Made up; half are active. */
  active: boolean;
  /** Made up; each tag is on about 400 of the 135,233 places. */
  tags: string[];
}

export const TAGS = Array.from({ length: 1000 }, (_, index) => `tag${index}`);

/** Three different tags. */
export function randomTags(random: Random): string[] {
  const first = random(TAGS.length);
  return [0, 1 + random(400), 500 + random(400)].map((step) => TAGS[(first + step) % TAGS.length]);
}

/** A fresh row, with the changes given. */
export function copyPlace(place: Place, changes: Partial<Pick<Place, 'population' | 'active' | 'tags'>>): Place {
  const { population = place.population, active = place.active, tags = place.tags.slice() } = changes;
  return { id: place.id, country: place.country, population, size: place.size, active, tags };
}

/** One place for each of `cities(scale)`. */
export function places(scale: number): Place[] {
  const random = seededRandom(5);
  return cities(scale).map(({ cityId, country, population }) => ({
    id: cityId,
    country,
    population,
    size: population < 1200 ? 'village' : population < 15_000 ? 'town' : 'city',
    active: random(2) === 1,
    tags: randomTags(random),
  }));
}
