import { ID_SPAN, sourceCities } from './cities.js';
import { pick, seededRandom } from './random.js';

/** A city as a table would hold it, with nothing nested. */
export interface FlatCity {
  cityId: number;
  name: string;
  country: string;
  featureCode: string;
  adminCode: string;
  population: number;
  latitude: number;
  longitude: number;
}

/** Fresh rows, parsed from JSON: the shuffled cities `scale` times over, each with an id of its own. */
export function flatCities(scale: number): FlatCity[] {
  return Array.from({ length: scale }, (_, copy) => {
    const rows = sourceCities().map(({ cityId, name, country, featureCode, adminCode, population, loc }) => {
      const [longitude, latitude] = loc.coordinates;
      return {
        cityId: cityId + copy * ID_SPAN,
        name,
        country,
        featureCode,
        adminCode,
        population,
        latitude,
        longitude,
      };
    });
    return JSON.parse(JSON.stringify(rows)) as FlatCity[];
  }).flat();
}

/** Each call of the result gives a new batch of fresh rows: random ones of `rows`, with another population. */
export function flatChanges(rows: readonly FlatCity[]): () => FlatCity[] {
  const random = seededRandom(2);
  const change = ({ cityId, name, country, featureCode, adminCode, latitude, longitude }: FlatCity): FlatCity => {
    const population = pick(sourceCities(), random).population + 1 + random(10);
    return { cityId, name, country, featureCode, adminCode, population, latitude, longitude };
  };
  return () => Array.from({ length: 200 }, () => change(pick(rows, random)));
}
