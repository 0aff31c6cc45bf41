import type { Database } from 'better-sqlite3';
import type { Range } from '../../data/operands.js';
import type { CityRecord } from '../../data/records.js';
import { openSqlite } from '../sqlite.js';
import type { Entrant, RequestStore } from './role.js';

type Row = [id: string, population: number, ...others: unknown[]];
type Group = [string, number];

const INDEXES = {
  by_name: 'name COLLATE NOCASE, population, id',
  by_size: 'country, population DESC, id',
  by_region: 'country, adminCode, population DESC, id',
  by_latitude: 'country, latitude DESC, id',
  by_time: 'country, updated',
  for_facets: 'population, country, featureCode, adminCode',
  for_latest: 'updated DESC, id, population',
};

/** What trl-cache has to keep up when a population changes. */
const SAME_INDEXES = { by_population: 'population', by_region: 'country, adminCode, population' };

function open(rows: CityRecord[], indexes: Record<string, string>): Database {
  const db = openSqlite();
  db.exec(`
    CREATE TABLE cities (
      id TEXT NOT NULL UNIQUE, population INTEGER, name TEXT, country TEXT, featureCode TEXT, adminCode TEXT,
      latitude REAL, longitude REAL, tenant INTEGER, updated INTEGER
    )`);
  const insert = db.prepare('INSERT INTO cities VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  db.transaction(() => {
    for (const {
      id,
      population,
      name,
      country,
      featureCode,
      adminCode,
      latitude,
      longitude,
      tenant,
      updated,
    } of rows) {
      insert.run(id, population, name, country, featureCode, adminCode, latitude, longitude, tenant, +updated);
    }
  })();
  for (const [name, columns] of Object.entries(indexes)) db.exec(`CREATE INDEX ${name} ON cities (${columns})`);
  return db;
}

function writable(db: Database): Pick<RequestStore<Row>, 'read' | 'replace' | 'withPopulation'> {
  const update = db.prepare('UPDATE cities SET population = ? WHERE id = ?');
  const select = db.prepare<[number], Row>('SELECT * FROM cities WHERE population = ?').raw();
  return {
    read: ([id, population]) => ({ id, population }),
    replace: (row) => update.run(row.population, row.id),
    withPopulation: (population) => select.all(population),
  };
}

/** With an index made for each request, writes cost more, so they are also tried with no more than trl-cache has. */
export function loadForWrites(rows: CityRecord[]): Entrant<Row> {
  return writable(open(rows, SAME_INDEXES));
}

export function load(rows: CityRecord[]): RequestStore<Row> {
  const db = open(rows, INDEXES);
  db.exec(`
    CREATE VIRTUAL TABLE names USING fts5(name, content = 'cities', tokenize = 'trigram');
    INSERT INTO names (names) VALUES ('rebuild'), ('optimize');
    ANALYZE`);
  const prepare = <Result = Row>(sql: string) => db.prepare<unknown[], Result>(sql).raw();
  const through = (index: keyof typeof INDEXES, rest: string) =>
    prepare(`SELECT * FROM cities INDEXED BY ${index} WHERE ${rest}`);

  const named = (test: string) =>
    prepare(`SELECT cities.* FROM names JOIN cities ON cities.rowid = names.rowid WHERE ${test}`);
  const [matching, like] = [named('names MATCH ?'), named('names.name LIKE ?')];
  const prefixed = 'name COLLATE NOCASE >= ? AND name COLLATE NOCASE < ? ORDER BY population DESC, id LIMIT 10';
  const prefixedRows = through('by_name', prefixed);
  const prefixedIds = prepare(`
    SELECT * FROM cities WHERE rowid IN (SELECT rowid FROM cities INDEXED BY by_name WHERE ${prefixed})
    ORDER BY population DESC, id`);
  const count = prepare<Group>('SELECT country, count(*) FROM cities INDEXED BY by_time GROUP BY country');
  const sum = prepare<Group>(
    'SELECT country, sum(population) FROM cities INDEXED BY by_size WHERE population > ? GROUP BY country',
  );
  const facets = ['country', 'featureCode', 'adminCode'].map((column) =>
    prepare<Group>(`SELECT ${column}, count(*) FROM cities WHERE population BETWEEN ? AND ? GROUP BY 1`),
  );
  const latest = through('for_latest', 'population BETWEEN ? AND ? ORDER BY updated DESC, id LIMIT 20');
  const byRegion = through('by_region', 'country = ? ORDER BY adminCode, population DESC, id LIMIT 20');
  const northern = through('by_latitude', 'country = ? ORDER BY latitude DESC, id LIMIT 20');
  const within = through('by_time', 'country = ? AND updated >= ? AND updated < ?');
  const after = through(
    'by_size',
    'country = ? AND population <= ? AND (population < ? OR id > ?) ORDER BY population DESC, id LIMIT 20',
  );
  const inRegion = through('by_region', 'country = ? AND adminCode = ? ORDER BY population DESC, id LIMIT 20');
  const unindexed = prepare('SELECT * FROM cities WHERE longitude > ? AND tenant < ?');

  return {
    ...writable(db),
    nameHolds: { match: (text: string) => matching.all(`"${text}"`), like: (text: string) => like.all(`%${text}%`) },
    largestWithPrefix: {
      'sorting rows': (prefix: string) => prefixedRows.all(prefix, `${prefix}\u{10ffff}`),
      'sorting in the index': (prefix: string) => prefixedIds.all(prefix, `${prefix}\u{10ffff}`),
    },
    countByCountry: () => count.all(),
    sumByCountry: (least) => sum.all(least),
    listing({ low, high }: Range) {
      const counts = facets.map((facet) => facet.all(low, high));
      return {
        total: counts[0].reduce((sum, [, count]) => sum + count, 0),
        facets: counts,
        rows: latest.all(low, high),
      };
    },
    byRegionThenSize: (country) => byRegion.all(country),
    mostNorthern: (country) => northern.all(country),
    updatedWithin: ({ country, from, to }) => within.all(country, +from, +to),
    resume:
      ({ country, last: { population, id } }) =>
      () =>
        after.all(country, population, population, id),
    largestInRegion: ({ country, adminCode }) => inRegion.all(country, adminCode),
    unindexed: ({ longitude, tenant }) => unindexed.all(longitude, tenant),
  };
}
