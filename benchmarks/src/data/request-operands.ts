// What a service's requests ask for.
import { sourceCities } from './cities.js';
import { countries, largeCountries } from './operands.js';
import { pick, seededRandom } from './random.js';
import { byPopulationThenId, DAY_MILLIS, DAYS, FIRST_DAY, TENANTS, type CityRecord } from './records.js';

/** A country, and the times from `from` up to but not including `to`. */
export interface Period {
  country: string;
  from: Date;
  to: Date;
}

/** A place in a country's cities by falling population: `last` is the last of `seen` rows. */
export interface Position {
  country: string;
  seen: number;
  last: CityRecord;
}

export interface Region {
  country: string;
  adminCode: string;
}

/** The cities east of a longitude, of the tenants below a number. */
export interface Unindexed {
  longitude: number;
  tenant: number;
}

/** Runs of ASCII letters from random names, in lower case. Contestants fold other letters in different ways. */
function partsOfNames(count: number, lengths: number[], where: 'start' | 'anywhere'): string[] {
  const random = seededRandom(12);
  const parts = new Set<string>();
  while (parts.size < count) {
    const { name } = pick(sourceCities(), random);
    const length = lengths[parts.size % lengths.length];
    const start = where === 'start' ? 0 : random(name.length);
    const part = name.slice(start, start + length);
    if (part.length === length && /^[A-Za-z]+$/.test(part)) parts.add(part.toLowerCase());
  }
  return [...parts];
}

export const fragments = (): string[] => partsOfNames(24, [4, 5, 4, 6], 'anywhere');
export const typedPrefixes = (): string[] => partsOfNames(24, [2, 3, 4], 'start');

/** Populations that about half the cities exceed. */
export function middlingPopulations(): number[] {
  const sorted = Int32Array.from(sourceCities(), (city) => city.population).sort();
  return [0.47, 0.49, 0.51, 0.53].map((share) => sorted[Math.floor(share * sorted.length)]);
}

/** Countries with 100 cities or more, all south of the equator. */
export function southernCountries(): string[] {
  const northern = new Set(
    sourceCities()
      .filter((city) => city.loc.coordinates[1] >= 0)
      .map((city) => city.country),
  );
  return countries(100).filter((country) => !northern.has(country));
}

/** Each large country, with one month and with two. */
export function periods(): Period[] {
  const random = seededRandom(13);
  return [30, 61].flatMap((days) =>
    largeCountries().map((country) => {
      const from = FIRST_DAY + random(DAYS - days) * DAY_MILLIS;
      return { country, from: new Date(from), to: new Date(from + days * DAY_MILLIS) };
    }),
  );
}

/** The ends of the 1st, 10th and 100th page of each large country. */
export function positions(rows: readonly CityRecord[]): Position[] {
  return largeCountries().flatMap((country) => {
    const sorted = rows.filter((row) => row.country === country).sort(byPopulationThenId);
    return [20, 200, 2000].map((seen) => ({ country, seen, last: sorted[seen - 1] }));
  });
}

/** The regions of random cities. */
export function regions(): Region[] {
  const random = seededRandom(14);
  return Array.from({ length: 24 }, () => pick(sourceCities(), random)).map(({ country, adminCode }) => ({
    country,
    adminCode,
  }));
}

export function unindexedConditions(): Unindexed[] {
  return [90, 105, 120, 135].map((longitude, step) => ({ longitude, tenant: TENANTS / 4 + 100 * step }));
}
