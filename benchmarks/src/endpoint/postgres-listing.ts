// The example's endpoint, answered by Postgres itself.
import pg from 'pg';
import type { City } from '../../../docs/examples/service/city.js';
import type { Listing } from '../../../docs/examples/service/listing.js';
import { FACET_SIZE, type Query } from '../../../docs/examples/service/query.js';

/** Everything fits in memory. Compiling and parallel workers only slow queries this short, once every core is busy. */
export const SETTINGS = {
  shared_buffers: '128MB',
  work_mem: '32MB',
  random_page_cost: 1.1,
  jit: 'off',
  max_parallel_workers_per_gather: 0,
};

/** `folded` is the name as `Filters.search` sees it, as far as ASCII words can tell. `unaccent` folds more letters. */
export const INDEXES = `
  CREATE EXTENSION pg_trgm;
  ALTER TABLE cities ADD folded text GENERATED ALWAYS AS (
    lower(replace(translate(regexp_replace(normalize(name, NFD), '[\u0300-\u036f]', '', 'g'), 'đħłøŧıĐĦŁØŦ', 'dhlotidhlot'), 'ß', 'ss'))
  ) STORED;
  CREATE INDEX ON cities USING gin (folded gin_trgm_ops) WITH (fastupdate = off);
  CREATE INDEX ON cities (country, kind);
  CREATE INDEX ON cities (kind, country);
  CREATE INDEX ON cities (population DESC, id);
  CREATE INDEX ON cities (name, id);
  CREATE INDEX ON cities (latitude DESC, id);
  CREATE INDEX ON cities (country, population DESC, id);
  CREATE INDEX ON cities (country, name, id);
  CREATE INDEX ON cities (country, latitude DESC, id)`;

const CONNECTIONS = 4;

const ORDERS = {
  largest: { column: 'population', direction: 'DESC', later: '<' },
  name: { column: 'name', direction: 'ASC', later: '>' },
  north: { column: 'latitude', direction: 'DESC', later: '<' },
} as const;

const facet = (column: string) => `(
  SELECT coalesce(json_agg(counts), '[]') FROM (
    SELECT ${column} AS value, sum(count) AS count FROM pairs GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${FACET_SIZE}
  ) counts
) AS ${column}`;

/** One statement for a request. A search finds its matches once; otherwise each part takes its own index. */
function statementOf({ q, country, kind, sort, size, after }: Query): { text: string; values: unknown[] } {
  const values: unknown[] = [];
  const bind = (value: unknown) => `$${values.push(value)}`;
  const { column, direction, later } = ORDERS[sort];
  const words = q?.toLowerCase().split(/\s+/) ?? [];
  const conditions = words.map((word) => `folded LIKE ${bind(`%${word.replace(/[\\%_]/g, '\\$&')}%`)}`);
  if (country) conditions.push(`country = ${bind(country)}`);
  if (kind) conditions.push(`kind = ${bind(kind)}`);
  if (after) {
    const [last, id] = (JSON.parse(Buffer.from(after, 'base64url').toString()) as unknown[]).map(bind);
    conditions.push(`${column} ${later}= ${last} AND (${column} ${later} ${last} OR id > ${id})`);
  }
  const matches = `matches AS ${q && !after ? '' : 'NOT'} MATERIALIZED (
    SELECT id, name, country, kind, population, latitude FROM cities WHERE ${conditions.join(' AND ') || 'true'}
  )`;
  const page = `(
    SELECT coalesce(json_agg(page), '[]') FROM (
      SELECT * FROM matches ORDER BY ${column} ${direction}, id LIMIT ${size + 1}
    ) page
  ) AS page`;
  if (after) return { text: `WITH ${matches} SELECT ${page}`, values };
  const text = `
    WITH ${matches}, pairs AS (SELECT country, kind, count(*) FROM matches GROUP BY 1, 2)
    SELECT ${page}, ${facet('country')}, ${facet('kind')}, (SELECT coalesce(sum(count), 0)::int FROM pairs) AS total`;
  return { text, values };
}

/** Answers through a pool, with each shape of statement prepared once on each connection. */
export function postgresListing(connectionString: string): (query: Query) => Promise<Listing> {
  const pool = new pg.Pool({ connectionString, max: CONNECTIONS, idleTimeoutMillis: 0 });
  const names = new Map<string, string>();
  return async (query) => {
    const { text, values } = statementOf(query);
    if (!names.has(text)) names.set(text, `listing${names.size}`);
    const { rows } = await pool.query({ name: names.get(text), text, values });
    const [{ total, country, kind, page }] = rows;
    const cities = (page as City[]).slice(0, query.size);
    const last = page.length > query.size ? cities.at(-1) : undefined;
    const next = last
      ? Buffer.from(JSON.stringify([last[ORDERS[query.sort].column], last.id])).toString('base64url')
      : null;
    return query.after ? { cities, next } : { total, facets: { country, kind }, cities, next };
  };
}
