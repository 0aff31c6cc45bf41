import { sourceCities } from './cities.js';
import { pick, seededRandom, type Random } from './random.js';

/** A city as a service's database would give it. */
export interface CityRecord {
  /** A made-up UUID. */
  id: string;
  name: string;
  country: string;
  featureCode: string;
  adminCode: string;
  population: number;
  latitude: number;
  longitude: number;
  /** Made up: one of `TENANTS`. */
  tenant: number;
  /** Made up: a second in the `DAYS` after `FIRST_DAY`. */
  updated: Date;
}

export const TENANTS = 2000;
export const FIRST_DAY = Date.UTC(2024, 0, 1);
export const DAYS = 730;
export const DAY_MILLIS = 86_400_000;

function uuid(random: Random): string {
  const hex = (digits: number) =>
    random(16 ** digits)
      .toString(16)
      .padStart(digits, '0');
  return `${hex(4)}${hex(4)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(6)}${hex(6)}`;
}

/** The shuffled cities as JSON, with times as numbers. Each `copy` has ids of its own. */
export function recordsJson(copy = 0): string {
  const random = seededRandom(11 + copy);
  return JSON.stringify(
    sourceCities().map(({ name, country, featureCode, adminCode, population, loc }) => ({
      id: uuid(random),
      name,
      country,
      featureCode,
      adminCode,
      population,
      latitude: loc.coordinates[1],
      longitude: loc.coordinates[0],
      tenant: random(TENANTS),
      updated: FIRST_DAY + random(DAYS * 86_400) * 1000,
    })),
  );
}

export function parseRecords(json: string): CityRecord[] {
  const rows = JSON.parse(json) as CityRecord[];
  for (const row of rows) row.updated = new Date(row.updated);
  return rows;
}

/** Fresh rows: the shuffled cities `scale` times over. */
export function records(scale: number): CityRecord[] {
  return Array.from({ length: scale }, (_, copy) => parseRecords(recordsJson(copy))).flat();
}

/** A fresh row with a fresh Date, as a driver would give it. */
export function copyRecord(row: CityRecord, population: number): CityRecord {
  const { id, name, country, featureCode, adminCode, latitude, longitude, tenant } = row;
  const updated = new Date(row.updated.getTime());
  return { id, name, country, featureCode, adminCode, population, latitude, longitude, tenant, updated };
}

/** Each call of the result gives a new batch of fresh rows: random ones of `rows`, with another population. */
export function recordChanges(rows: readonly CityRecord[]): () => CityRecord[] {
  const random = seededRandom(2);
  const change = (row: CityRecord) => copyRecord(row, pick(sourceCities(), random).population + 1 + random(10));
  return () => Array.from({ length: 200 }, () => change(pick(rows, random)));
}

/** The largest first, and ties by id. */
export function byPopulationThenId(a: CityRecord, b: CityRecord): number {
  return b.population - a.population || (a.id < b.id ? -1 : 1);
}
