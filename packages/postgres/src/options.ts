import { MirrorTarget, checkFunction, checkMillis, type Cache } from '@trl/cache';
import { quoteTable } from './quoting.js';

/** A row as `select *` through `pg` gives it. */
export type PostgresRow = Record<string, unknown>;

/** The configuration of a `pg` client. All that `pg` takes is passed on, and not just what is listed here. */
export type PostgresConfig =
  | {
      readonly connectionString?: string;
      readonly host?: string;
      readonly port?: number;
      readonly database?: string;
      readonly user?: string;
    }
  | Readonly<Record<string, unknown>>;

/** A cache of any keys and values. */
type AnyCache = Pick<Cache, 'size' | 'clear' | 'stats'>;

/** Where a table's rows go, and in what form. */
export interface MirroredTable<Row = PostgresRow> {
  readonly cache: AnyCache;
  /** Gives a row's key, before `map`. Defaults to the primary key's value, or an object of its columns. */
  readonly key?: (row: Row) => unknown;
  /** Gives what is stored for a row. Defaults to the row. */
  readonly map?: (row: Row) => unknown;
}

/** The type that `key` or `map` declares for its row, if either does. */
type RowOf<Declared> = unknown extends Declared ? PostgresRow : Declared;

/** The options of `mirrorPostgres`. */
export interface PostgresMirrorOptions<Rows = Record<string, PostgresRow>> {
  /** A `postgres://` URL, or the configuration of a `pg` client. */
  readonly connection: string | PostgresConfig;
  /** The name of a publication that has every change of the tables. */
  readonly publication: string;
  /** A cache for each table, by `'name'` or `'schema.name'`. */
  readonly tables: { readonly [Name in keyof Rows]: AnyCache | MirroredTable<RowOf<Rows[Name]>> };
  /** After how many milliseconds of silence a connection counts as lost. Defaults to 10,000. */
  readonly timeoutMillis?: number;
  /** Gets why the mirror went stale, and why it still is. Defaults to `console.error`. */
  readonly onError?: (error: unknown) => void;
}

/** One of `tables`, checked. */
export interface TableSettings {
  readonly schema: string | undefined;
  readonly name: string;
  readonly target: MirrorTarget;
  readonly key: ((row: PostgresRow) => unknown) | undefined;
  readonly map: ((row: PostgresRow) => unknown) | undefined;
}

/** The options, checked and with their defaults filled in. */
export interface Settings {
  readonly config: object;
  readonly publication: string;
  readonly tables: readonly TableSettings[];
  readonly timeoutMillis: number;
  readonly onError: (error: unknown) => void;
}

const MIN_TIMEOUT_MS = 100;
const MAX_TIMEOUT_MS = 3_600_000;

/** Refuses bad options before anything is connected. */
export function checkOptions(options: PostgresMirrorOptions): Settings {
  if (!isRecord(options)) {
    throw new TypeError('mirrorPostgres takes an object with a connection, a publication and tables.');
  }
  const { publication, timeoutMillis = 10_000, onError = (error: unknown) => console.error(error) } = options;
  const config = checkConnection(options.connection);
  checkName(publication, 'publication');
  checkMillis(timeoutMillis, 'timeoutMillis');
  if (timeoutMillis < MIN_TIMEOUT_MS || timeoutMillis > MAX_TIMEOUT_MS) {
    throw new RangeError(
      `timeoutMillis must be from ${MIN_TIMEOUT_MS} to ${MAX_TIMEOUT_MS}, but got ${timeoutMillis}.`,
    );
  }
  checkFunction(onError, 'onError');
  return { config, publication, tables: checkTables(options.tables), timeoutMillis, onError };
}

/** No message quotes what was given, as it may hold a password. */
function checkConnection(connection: unknown): object {
  if (typeof connection === 'string') return { connectionString: checkUrl(connection) };
  if (!isRecord(connection) || 'query' in connection) {
    throw new TypeError(
      'connection must be a URL, or the configuration of a pg client rather than a client or a pool.',
    );
  }
  const { connectionString, password } = connection as { connectionString?: unknown; password?: unknown };
  if (connectionString !== undefined) checkUrl(connectionString);
  // In the options of a pool, the password is not enumerable.
  return { ...connection, password };
}

/** An `@` after the host: a bare `/`, `?` or `#` has cut the password, whose parts would be quoted as names. */
const CUT_PASSWORD = /^[^/]*\/\/[^/?#]*(\/[^?]*@|\?[^=]*@|#.*@)/;

function checkUrl(url: unknown): string {
  if (typeof url === 'string' && /^(postgres(ql)?:\/\/|socket:)/.test(url) && !CUT_PASSWORD.test(url)) return url;
  throw new TypeError(
    'The connection URL must look like postgres://user:password@host:port/database, with the password percent-encoded.',
  );
}

function checkTables(tables: PostgresMirrorOptions['tables']): TableSettings[] {
  if (!isRecord(tables) || Object.keys(tables).length === 0) {
    throw new TypeError('tables must be an object with a cache for each table, such as { products: cache }.');
  }
  const checked = Object.entries(tables).map(([path, table]) => checkTable(path, table));
  for (const table of checked) {
    const first = checked.find(({ target }) => target.writer === table.target.writer)!;
    if (first === table) continue;
    throw new TypeError(`The tables ${quoteTable(first)} and ${quoteTable(table)} need a cache each.`);
  }
  return checked;
}

function checkTable(path: string, table: AnyCache | MirroredTable): TableSettings {
  const dot = path.indexOf('.');
  const [schema, name] = dot < 0 ? [undefined, path] : [path.slice(0, dot), path.slice(dot + 1)];
  if (schema !== undefined) checkName(schema, "A schema's name");
  checkName(name, "A table's name");
  const given = isRecord(table) && 'cache' in table ? table : { cache: table };
  const { cache, key, map } = given as Pick<TableSettings, 'key' | 'map'> & { cache: unknown };
  if (key !== undefined) checkFunction(key, 'key');
  if (map !== undefined) checkFunction(map, 'map');
  return { schema, name, target: new MirrorTarget(cache), key, map };
}

function checkName(name: unknown, what: string): void {
  if (typeof name === 'string' && /^\P{Cc}+$/u.test(name)) return;
  throw new TypeError(`${what} must be a string that is not empty and has no control characters.`);
}

function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
