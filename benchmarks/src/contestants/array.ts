import type { FlatCity } from '../data/flat-cities.js';
import type { NorthOutside, Range, ThreeConditions, TwoConditions } from '../data/operands.js';
import type { AnyCity, IndexedStore, UnindexedStore } from './roles.js';

/** An array has no indexes: it answers the same queries by scanning. */
export function loadIndexed(rows: AnyCity[]): IndexedStore<AnyCity> {
  return {
    read: (city) => city,
    country: (code) => rows.filter((city) => city.country === code),
    populationBetween: ({ low, high }: Range) =>
      rows.filter((city) => city.population >= low && city.population <= high),
    nameStartsWith: (prefix) => rows.filter((city) => city.name.startsWith(prefix)),
    threeConditions: {
      'country first': ({ country, featureCode, low, high }: ThreeConditions) =>
        rows.filter(
          (city) =>
            city.country === country &&
            city.featureCode === featureCode &&
            city.population >= low &&
            city.population <= high,
        ),
      'population first': ({ country, featureCode, low, high }: ThreeConditions) =>
        rows.filter(
          (city) =>
            city.population >= low &&
            city.population <= high &&
            city.country === country &&
            city.featureCode === featureCode,
        ),
    },
    top20: (country) =>
      rows
        .filter((city) => city.country === country)
        .sort((a, b) => b.population - a.population)
        .slice(0, 20),
  };
}

export function loadUnindexed(rows: AnyCity[]): UnindexedStore<AnyCity> {
  return {
    read: (city) => city,
    twoConditions: {
      'country first': ({ country, low }: TwoConditions) =>
        rows.filter((city) => city.country === country && city.population >= low),
      'population first': ({ country, low }: TwoConditions) =>
        rows.filter((city) => city.population >= low && city.country === country),
    },
    northOutside: {
      filter: ({ latitude, adminCode }: NorthOutside) =>
        (rows as FlatCity[]).filter((city) => city.latitude > latitude && city.adminCode !== adminCode),
      loop({ latitude, adminCode }: NorthOutside) {
        const found = [];
        for (const city of rows as FlatCity[]) {
          if (city.latitude > latitude && city.adminCode !== adminCode) found.push(city);
        }
        return found;
      },
    },
  };
}
