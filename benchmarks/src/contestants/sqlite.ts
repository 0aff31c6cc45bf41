import Database from 'better-sqlite3';
import type { City } from '../data/cities.js';
import type { ThreeConditions } from '../data/operands.js';
import type { IndexedStore, UnindexedStore } from './roles.js';

type Row = [cityId: number, population: number, ...others: unknown[]];

const FOUR_INDEXES = ['country', 'featureCode', 'population', 'name'];

const read = ([cityId, population]: Row) => ({ cityId, population });

function open(rows: City[]): Database.Database {
  const db = new Database(':memory:');
  // A cache needs no rollback journal, and turning it off takes unsafe mode.
  db.unsafeMode(true);
  db.exec(`
    PRAGMA journal_mode = OFF;
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA temp_store = MEMORY;
    CREATE TABLE cities (
      cityId INTEGER PRIMARY KEY, population INTEGER, name TEXT, altName TEXT, country TEXT, featureCode TEXT,
      adminCode TEXT, muni TEXT, muniSub TEXT, longitude REAL, latitude REAL
    )`);
  const insert = db.prepare('INSERT INTO cities VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  db.transaction(() => {
    for (const { cityId, population, name, altName, country, featureCode, adminCode, muni, muniSub, loc } of rows) {
      insert.run(cityId, population, name, altName, country, featureCode, adminCode, muni, muniSub, ...loc.coordinates);
    }
  })();
  return db;
}

/** Prepared once, and raw: rows come back as arrays, which better-sqlite3 builds faster than objects. */
function select(db: Database.Database, clauses: string): Database.Statement<unknown[], Row> {
  return db.prepare<unknown[], Row>(`SELECT * FROM cities ${clauses}`).raw();
}

function load(rows: City[], indexes: string[], forThreeConditions: string[], forTop20: string[]): IndexedStore<Row> {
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

export function loadIndexed(rows: City[]): IndexedStore<Row> {
  return load(rows, FOUR_INDEXES, ['country', 'population'], ['country', 'population']);
}

/** With a composite index made for each of the two queries that can use one. */
export function loadWithCompositeIndexes(rows: City[]): IndexedStore<Row> {
  const forThreeConditions = ['country, featureCode, population'];
  const forTop20 = ['country, population'];
  return load(rows, [...forThreeConditions, ...forTop20], forThreeConditions, forTop20);
}

export function loadUnindexed(rows: City[]): UnindexedStore<Row> {
  const scan = select(open(rows), 'WHERE population >= ? AND country = ?');
  return { read, twoConditions: ({ country, low }) => scan.all(low, country) };
}
