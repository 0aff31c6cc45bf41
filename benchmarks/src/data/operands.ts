// What the queries ask for. All of it is drawn from the source rows, so it is the same at every scale.
import { sourceCities, type City } from './cities.js';
import { seededRandom, shuffle } from './random.js';

/** Both bounds are included. */
export interface Range {
  low: number;
  high: number;
}

/** A country, a kind of place and a range of population. */
export interface ThreeConditions extends Range {
  country: string;
  featureCode: string;
}

/** A country and a least population. */
export interface TwoConditions {
  country: string;
  low: number;
}

/** A latitude to exceed, and a region to leave out. */
export interface NorthOutside {
  latitude: number;
  adminCode: string;
}

/** The values that `least` to `most` of the rows have, the commonest first. */
function valuesHeldBy(read: (city: City) => string, least: number, most: number, rows = sourceCities()): string[] {
  const counts = new Map<string, number>();
  for (const city of rows) counts.set(read(city), (counts.get(read(city)) ?? 0) + 1);
  return [...counts]
    .filter(([, count]) => count >= least && count <= most)
    .sort((a, b) => b[1] - a[1])
    .map(([value]) => value);
}

/** Countries with `least` to `most` cities. */
export function countries(least: number, most = Infinity): string[] {
  return valuesHeldBy((city) => city.country, least, most);
}

/** The six countries with 5,000 cities or more. */
export function largeCountries(): string[] {
  return countries(5000);
}

/** `count` ranges that each hold about `rows` cities. They avoid 0, which a tenth of all cities have. */
export function populationRanges(count: number, rows: number): Range[] {
  const random = seededRandom(3);
  const sorted = Int32Array.from(sourceCities(), (city) => city.population)
    .filter((population) => population > 0)
    .sort();
  return Array.from({ length: count }, () => {
    const start = random(sorted.length - rows);
    return { low: sorted[start], high: sorted[start + rows] };
  });
}

/** `Spring`, and other starts of names that about as many cities have. */
export function namePrefixes(): string[] {
  const alike = valuesHeldBy((city) => city.name.slice(0, 5), 60, 160).filter((start) => /^[A-Za-z]{5}$/.test(start));
  return ['Spring', ...shuffle(alike, seededRandom(4)).slice(0, 23)];
}

/** Each large country with its commonest kind of place, and two ranges: no one condition is selective. */
export function threeConditions(): ThreeConditions[] {
  return [10_000, 20_000].flatMap((low) =>
    largeCountries().map((country) => {
      const rows = sourceCities().filter((city) => city.country === country);
      const [featureCode] = valuesHeldBy((city) => city.featureCode, 1, Infinity, rows);
      return { country, featureCode, low, high: 5 * low };
    }),
  );
}

/** Each large country with a least population of its own. */
export function twoConditions(): TwoConditions[] {
  return largeCountries().map((country, index) => ({ country, low: 10_000 + 5000 * index }));
}
