import Database from 'better-sqlite3';
import type { ThreeConditions } from '../data/operands.js';
import type { AnyCity, IndexedStore, UnindexedStore } from './roles.js';

type Row = [cityId: number, population: number, ...others: unknown[]];

const FOUR_INDEXES = ['country', 'featureCode', 'population', 'name'];

const read = ([cityId, population]: Row) => ({ cityId, population });

/** An empty database in memory. */
export function openSqlite(): Database.Database {
  const db = new Database(':memory:');
  // A cache needs no rollback journal, and turning it off takes unsafe mode.
  db.unsafeMode(true);
  return db.exec(`
    PRAGMA journal_mode = OFF;
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA temp_store = MEMORY`);
}

function open(rows: AnyCity[]): Database.Database {
  const db = openSqlite();
  const isFlat = !('loc' in rows[0]);
  db.exec(`
    CREATE TABLE cities (
      cityId INTEGER PRIMARY KEY, population INTEGER, name TEXT, country TEXT, featureCode TEXT, adminCode TEXT,
      longitude REAL, latitude REAL${isFlat ? '' : ', altName TEXT, muni TEXT, muniSub TEXT'}
    )`);
  const insert = db.prepare(`INSERT INTO cities VALUES (?, ?, ?, ?, ?, ?, ?, ?${isFlat ? '' : ', ?, ?, ?'})`);
  db.transaction(() => {
    for (const city of rows) {
      const { cityId, population, name, country, featureCode, adminCode } = city;
      const rest =
        'loc' in city
          ? [...city.loc.coordinates, city.altName, city.muni, city.muniSub]
          : [city.longitude, city.latitude];
      insert.run(cityId, population, name, country, featureCode, adminCode, ...rest);
    }
  })();
  return db;
}

/** Prepared once, and raw: rows come back as arrays, which better-sqlite3 builds faster than objects. */
function select(db: Database.Database, clauses: string): Database.Statement<unknown[], Row> {
  return db.prepare<unknown[], Row>(`SELECT * FROM cities ${clauses}`).raw();
}

function load(rows: AnyCity[], indexes: string[], forThreeConditions: string[], forTop20: string[]): IndexedStore<Row> {
  const db = open(rows);
  for (const columns of indexes) db.exec(`CREATE INDEX "${columns}" ON cities (${columns})`);
  const byCountry = select(db, 'WHERE country = ?');
  const byPopulation = select(db, 'WHERE population BETWEEN ? AND ?');
  const byName = select(db, 'WHERE name >= ? AND name < ?');
  const update = db.prepare('UPDATE cities SET population = ? WHERE cityId = ?');
  const indexBytes = "SELECT sum(pgsize) FROM dbstat WHERE name NOT IN ('cities', 'sqlite_schema')";

  // Each index that could serve a query is tried, so SQLite never loses by a poor guess of its planner.
  const through = <Operand>(
    candidates: string[],
    clauses: string,
    run: (statement: Database.Statement<unknown[], Row>, operand: Operand) => Row[],
  ) =>
    Object.fromEntries(
      candidates.map((index) => {
        const statement = select(db, `INDEXED BY "${index}" ${clauses}`);
        return [`index on ${index}`, (operand: Operand) => run(statement, operand)];
      }),
    );

  return {
    read,
    country: (code) => byCountry.all(code),
    populationBetween: ({ low, high }) => byPopulation.all(low, high),
    nameStartsWith: (prefix) => byName.all(prefix, `${prefix}\u{10ffff}`),
    threeConditions: through(
      forThreeConditions,
      'WHERE country = ? AND featureCode = ? AND population BETWEEN ? AND ?',
      (statement, { country, featureCode, low, high }: ThreeConditions) =>
        statement.all(country, featureCode, low, high),
    ),
    top20: through(forTop20, 'WHERE country = ? ORDER BY population DESC LIMIT 20', (statement, country: string) =>
      statement.all(country),
    ),
    replace: (city) => update.run(city.population, city.cityId),
    nativeIndexBytes: () => db.prepare<[], number>(indexBytes).pluck().get()!,
  };
}

export function loadIndexed(rows: AnyCity[]): IndexedStore<Row> {
  return load(rows, FOUR_INDEXES, ['country', 'population'], ['country', 'population']);
}

/** With a composite index made for each of the two queries that can use one. */
export function loadWithCompositeIndexes(rows: AnyCity[]): IndexedStore<Row> {
  const forThreeConditions = ['country, featureCode, population'];
  const forTop20 = ['country, population'];
  return load(rows, [...forThreeConditions, ...forTop20], forThreeConditions, forTop20);
}

export function loadUnindexed(rows: AnyCity[]): UnindexedStore<Row> {
  const db = open(rows);
  const scan = select(db, 'WHERE population >= ? AND country = ?');
  const north = select(db, 'WHERE latitude > ? AND adminCode <> ?');
  return {
    read,
    twoConditions: ({ country, low }) => scan.all(low, country),
    northOutside: ({ latitude, adminCode }) => north.all(latitude, adminCode),
  };
}
