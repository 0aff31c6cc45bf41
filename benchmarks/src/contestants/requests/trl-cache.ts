import type { Range } from '../../data/operands.js';
import type { CityRecord } from '../../data/records.js';
import { Aggregators, Cache, execute, Filters, LimitFilter, orderBy } from '../../product.js';
import type { RequestStore } from './role.js';

type Row = CityRecord | { value: CityRecord };

const SELECT = 'select * from cities where country = ?1 and adminCode = ?2 order by population desc limit 20';

/** A cache of the rows, with no index. */
export function cacheOfRecords(rows: readonly CityRecord[]): Cache<string, CityRecord> {
  const cache = new Cache<string, CityRecord>();
  cache.putAll(rows.map((row) => [row.id, row]));
  return cache;
}

function facets() {
  return {
    total: Aggregators.count(),
    country: Aggregators.groupBy('country', Aggregators.count()),
    featureCode: Aggregators.groupBy('featureCode', Aggregators.count()),
    adminCode: Aggregators.groupBy('adminCode', Aggregators.count()),
  };
}

export function load(rows: CityRecord[]): RequestStore<Row> {
  const cities = cacheOfRecords(rows);
  cities.addIndex('country');
  cities.addIndex('featureCode');
  cities.addIndex('adminCode');
  cities.addIndex('population', { ordered: true });
  cities.addIndex('updated', { ordered: true });
  cities.addIndex('name', { text: true });
  cities.addIndex(['country', 'latitude'], { ordered: true });
  cities.addIndex(['country', 'adminCode', 'population'], { ordered: true });

  return {
    read: (row) => ('value' in row ? row.value : row),
    nameHolds: (text) => cities.entrySet(Filters.like('name', `%${text}%`, undefined, true)),
    largestWithPrefix: (prefix) =>
      cities.entrySet(new LimitFilter(Filters.startsWith('name', prefix, true), 10), orderBy('population', 'desc')),
    countByCountry: () => cities.aggregate(null, Aggregators.groupBy('country', Aggregators.count())),
    sumByCountry: (least) =>
      cities.aggregate(
        Filters.greater('population', least),
        Aggregators.groupBy('country', Aggregators.sum('population')),
      ),
    listing: {
      'one aggregate': ({ low, high }: Range) => {
        const { total, country, featureCode, adminCode, rows } = cities.aggregate(
          Filters.between('population', low, high),
          Aggregators.combine({ ...facets(), rows: Aggregators.top(20, orderBy('updated', 'desc')) }),
        );
        return { total, facets: [country, featureCode, adminCode], rows };
      },
      'an aggregate and a page': ({ low, high }: Range) => {
        const filter = Filters.between('population', low, high);
        const { total, country, featureCode, adminCode } = cities.aggregate(filter, Aggregators.combine(facets()));
        const rows = cities.entrySet(new LimitFilter(filter, 20), orderBy('updated', 'desc'));
        return { total, facets: [country, featureCode, adminCode], rows };
      },
    },
    byRegionThenSize: (country) =>
      cities.entrySet(
        new LimitFilter(Filters.equal('country', country), 20),
        orderBy('adminCode').thenBy('population', 'desc'),
      ),
    mostNorthern: (country) =>
      cities.entrySet(new LimitFilter(Filters.equal('country', country), 20), orderBy('latitude', 'desc')),
    updatedWithin: ({ country, from, to }) =>
      cities.entrySet(Filters.equal('country', country).and(Filters.between('updated', from, to, true, false))),
    resume({ country, seen }) {
      const page = (size: number, after?: string | null) =>
        cities.page(Filters.equal('country', country), { size, order: orderBy('population', 'desc'), after });
      const { next } = page(seen);
      return () => page(20, next).entries;
    },
    largestInRegion: ({ country, adminCode }) => execute<CityRecord[]>({ cities }, SELECT, [country, adminCode]),
    unindexed: ({ longitude, tenant }) =>
      cities.entrySet(Filters.greater('longitude', longitude).and(Filters.less('tenant', tenant))),
    replace: (row) => cities.put(row.id, row),
    withPopulation: (population) => cities.entrySet(Filters.equal('population', population)),
  };
}
