/** The contestants that answer queries. Each is imported on demand, so that a process holds only its own. */
const databases = {
  'trl-cache': () => import('./trl-cache.js'),
  array: () => import('./array.js'),
  lokijs: () => import('./lokijs.js'),
  sqlite: () => import('./sqlite.js'),
  'tanstack-db': () => import('./tanstack-db.js'),
};

type Database = Awaited<ReturnType<(typeof databases)[keyof typeof databases]>>;

/** A suite's contestants: every database, each set up by `setUp`. */
export function everyDatabase<Fixture>(
  setUp: (database: Database, scale: number) => Fixture,
): Record<string, (scale: number) => Promise<Fixture>> {
  return Object.fromEntries(
    Object.entries(databases).map(([name, open]) => [name, async (scale: number) => setUp(await open(), scale)]),
  );
}
