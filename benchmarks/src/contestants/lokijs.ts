import Loki from 'lokijs';
import type { FlatCity } from '../data/flat-cities.js';
import type { AnyCity, IndexedStore, UnindexedStore } from './roles.js';

function collect<Row extends AnyCity>(rows: Row[]): Collection<Row> {
  // Without metadata, each write is faster and each row smaller.
  const cities = new Loki('cities').addCollection<Row>('cities', { unique: ['cityId'], disableMeta: true });
  cities.insert(rows);
  return cities;
}

// On an index, `$aeq` skips the second look at each row that `$eq` takes. Off an index, the `$j` operators skip
// LokiJS's ordering of mixed types. Only the first condition of a query can use an index.
export function loadIndexed(rows: AnyCity[]): IndexedStore<AnyCity> {
  const cities = collect(rows);
  for (const field of ['country', 'featureCode', 'population', 'name'] as const) cities.ensureIndex(field);
  const inCountry = (code: string) => cities.chain().find({ country: { $aeq: code } });

  return {
    read: (city) => city,
    country: (code) => cities.find({ country: { $aeq: code } }),
    populationBetween: ({ low, high }) => cities.find({ population: { $between: [low, high] } }),
    nameStartsWith: (prefix) => cities.find({ name: { $between: [prefix, `${prefix}\uffff`] } }),
    threeConditions: {
      'country index, find': ({ country, featureCode, low, high }) =>
        inCountry(country)
          .find({ population: { $jbetween: [low, high] } })
          .find({ featureCode })
          .data(),
      'country index, where': ({ country, featureCode, low, high }) =>
        inCountry(country)
          .where((city) => city.population >= low && city.population <= high && city.featureCode === featureCode)
          .data(),
      'population index, where': ({ country, featureCode, low, high }) =>
        cities
          .chain()
          .find({ population: { $between: [low, high] } })
          .where((city) => city.country === country && city.featureCode === featureCode)
          .data(),
    },
    top20: {
      simplesort: (country) => inCountry(country).simplesort('population', { desc: true }).limit(20).data(),
      sort: (country) =>
        inCountry(country)
          .sort((a, b) => b.population - a.population)
          .limit(20)
          .data(),
    },
    replace(city) {
      const stored = cities.by('cityId', city.cityId)!;
      stored.population = city.population;
      cities.update(stored);
    },
  };
}

export function loadUnindexed(rows: AnyCity[]): UnindexedStore<AnyCity> {
  const cities = collect(rows);
  const flat = cities as Collection<FlatCity>;
  return {
    read: (city) => city,
    twoConditions: {
      find: ({ country, low }) => cities.find({ country, population: { $jgte: low } }),
      'where, country first': ({ country, low }) =>
        cities.where((city) => city.country === country && city.population >= low),
      'where, population first': ({ country, low }) =>
        cities.where((city) => city.population >= low && city.country === country),
    },
    northOutside: {
      find: ({ latitude, adminCode }) => flat.find({ latitude: { $jgt: latitude }, adminCode: { $ne: adminCode } }),
      chain: ({ latitude, adminCode }) =>
        flat
          .chain()
          .find({ latitude: { $jgt: latitude } })
          .find({ adminCode: { $ne: adminCode } })
          .data(),
      where: ({ latitude, adminCode }) =>
        flat.where((city) => city.latitude > latitude && city.adminCode !== adminCode),
    },
  };
}
