import type { DuckDBConnection } from '@duckdb/node-api';
import type { CityRecord } from '../../data/records.js';
import { createEnum, openDuckDb, prepare } from '../duckdb.js';
import type { Entrant } from './role.js';

type Row = [id: string, population: number, ...others: unknown[]];
type Group = [string, number];

const FACETS = ['country', 'featureCode', 'adminCode'] as const;

async function fill(connection: DuckDBConnection, rows: CityRecord[]): Promise<void> {
  await connection.run(`
    CREATE TABLE source (
      id VARCHAR, population INTEGER, name VARCHAR, country VARCHAR, featureCode VARCHAR, adminCode VARCHAR,
      latitude DOUBLE, longitude DOUBLE, tenant INTEGER, updated DOUBLE
    )`);
  const appender = await connection.createAppender('source');
  for (const row of rows) {
    appender.appendVarchar(row.id);
    appender.appendInteger(row.population);
    for (const field of ['name', ...FACETS] as const) appender.appendVarchar(row[field]);
    appender.appendDouble(row.latitude);
    appender.appendDouble(row.longitude);
    appender.appendInteger(row.tenant);
    appender.appendDouble(row.updated.getTime());
    appender.endRow();
  }
  appender.closeSync();
  for (const column of FACETS) await createEnum(connection, column);
  const enums = FACETS.map((column) => `${column}::${column}_enum AS ${column}`).join(', ');
  await connection.run(`
    CREATE TABLE cities AS SELECT * REPLACE (${enums}), lower(name) AS lowerName FROM source;
    DROP TABLE source`);
}

export async function load(rows: CityRecord[]): Promise<Entrant<Row>> {
  const { connection } = await openDuckDb();
  await fill(connection, rows);
  const select = (rest: string) => prepare<Row>(connection, `SELECT * EXCLUDE (lowerName) FROM cities WHERE ${rest}`);
  const ofCountry = (rest: string) => select(`country = $1::country_enum ${rest}`);

  const holding = await select('contains(lowerName, $1)');
  const prefixed = await select('starts_with(lowerName, $1) ORDER BY population DESC, id LIMIT 10');
  const count = await prepare<Group>(connection, 'SELECT country, count(*) FROM cities GROUP BY 1');
  const sum = await prepare<Group>(
    connection,
    'SELECT country, sum(population)::DOUBLE FROM cities WHERE population > $1 GROUP BY 1',
  );
  const facets = await prepare<[...(string | null)[], number]>(
    connection,
    `SELECT ${FACETS.join(', ')}, count(*)::INTEGER FROM cities WHERE population BETWEEN $1 AND $2
     GROUP BY GROUPING SETS (${FACETS.join(', ')})`,
  );
  const latest = await select('population BETWEEN $1 AND $2 ORDER BY updated DESC, id LIMIT 20');
  const byRegion = await ofCountry('ORDER BY adminCode, population DESC, id LIMIT 20');
  const northern = await ofCountry('ORDER BY latitude DESC, id LIMIT 20');
  const within = await ofCountry('AND updated >= $2::DOUBLE AND updated < $3::DOUBLE');
  const after = await ofCountry(
    'AND population <= $2 AND (population < $2 OR id > $3) ORDER BY population DESC, id LIMIT 20',
  );
  const inRegion = await ofCountry('AND adminCode = $2::adminCode_enum ORDER BY population DESC, id LIMIT 20');
  const unindexed = await select('longitude > $1 AND tenant < $2');

  return {
    read: ([id, population]) => ({ id, population }),
    nameHolds: (text) => holding(text),
    largestWithPrefix: (prefix) => prefixed(prefix),
    countByCountry: () => count(),
    sumByCountry: (least) => sum(least),
    async listing({ low, high }) {
      const sets = await facets(low, high);
      const counts = FACETS.map((_, column) =>
        sets.filter((set) => set[column] !== null).map((set) => [set[column], set[FACETS.length]] as Group),
      );
      const total = counts[0].reduce((sum, [, count]) => sum + count, 0);
      return { total, facets: counts, rows: await latest(low, high) };
    },
    byRegionThenSize: (country) => byRegion(country),
    mostNorthern: (country) => northern(country),
    updatedWithin: ({ country, from, to }) => within(country, BigInt(+from), BigInt(+to)),
    resume:
      ({ country, last }) =>
      () =>
        after(country, last.population, last.id),
    largestInRegion: ({ country, adminCode }) => inRegion(country, adminCode),
    unindexed: ({ longitude, tenant }) => unindexed(longitude, tenant),
  };
}
