import Loki from 'lokijs';
import type { CityRecord } from '../../data/records.js';
import type { Period, Unindexed } from '../../data/request-operands.js';
import type { Entrant } from './role.js';

/** LokiJS has no compound index, but a field that joins two values does the same work. */
type Row = CityRecord & { countryAndTime: string };

const joined = (country: string, time: Date) => `${country} ${time.getTime()}`;

/** It has no text index and no aggregates, and sorts every match, so it enters only the requests that just select. */
export function load(rows: CityRecord[]): Entrant<Row> {
  const cities = new Loki('cities').addCollection<Row>('cities', { disableMeta: true });
  cities.insert(rows.map((row) => Object.assign(row, { countryAndTime: joined(row.country, row.updated) })));
  cities.ensureIndex('countryAndTime');
  return {
    read: (row) => row,
    updatedWithin: ({ country, from, to }: Period) =>
      cities.find({ countryAndTime: { $between: [joined(country, from), joined(country, new Date(+to - 1))] } }),
    unindexed: {
      find: ({ longitude, tenant }: Unindexed) =>
        cities.find({ longitude: { $jgt: longitude }, tenant: { $jlt: tenant } }),
      where: ({ longitude, tenant }: Unindexed) =>
        cities.where((row) => row.longitude > longitude && row.tenant < tenant),
    },
  };
}
