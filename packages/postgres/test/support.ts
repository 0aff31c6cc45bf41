import pg from 'pg';
import { Cache } from '@trl/cache';
import { mirrorPostgres } from '@trl/postgres';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { hasPostgres, startPostgres } from './servers.js';

/** Long enough that a busy machine is not taken for a silent server. */
const PATIENT = 60_000;

export const eventually = (check) => vi.waitFor(check, { timeout: PATIENT, interval: 10 });

/** Starts one server for a file. Returns a function that gives a test its own schema, with `definitions` run in it. */
export function useServer(settings = {}) {
  let server;
  let schemas = 0;
  beforeAll(async () => {
    if (hasPostgres)
      server = await startPostgres({ wal_writer_delay: '5ms', shared_buffers: '16MB', autovacuum: 'off', ...settings });
  });
  afterAll(() => server?.stop());

  return async function database(definitions, overrides = {}) {
    const schema = `test${++schemas}`;
    const config = { ...server.config, ...overrides, options: `-c search_path=${schema} ${overrides.options ?? ''}` };
    const pool = new pg.Pool(config).on('error', () => undefined);
    pool.on('connect', (client) => client.on('error', () => undefined));
    onTestFinished(() => pool.end());
    const sql = async (text, values?) => (await pool.query(text, values)).rows;
    await sql(`create schema ${schema}; drop publication if exists pub; ${definitions}`);
    const errors = [];

    return {
      server,
      config,
      schema,
      sql,
      errors,
      /** A connection of its own, for a transaction. */
      async connect() {
        const client = new pg.Client(config).on('error', () => undefined);
        await client.connect();
        onTestFinished(() => client.end());
        return client;
      },
      async mirror(tables, options = {}) {
        const defaults = { connection: config, publication: 'pub', timeoutMillis: PATIENT };
        const mirror = await mirrorPostgres({
          ...defaults,
          tables,
          onError: (error) => errors.push(error),
          ...options,
        });
        onTestFinished(() => mirror.close());
        return mirror;
      },
      /** Each copy has a slot of its own. */
      slots: async () => (await sql('select slot_name from pg_replication_slots')).map((row) => row.slot_name),
      async expectEqual(cache, table, order = 'id') {
        expect(cache.values(null, order)).toStrictEqual(await sql(`select * from ${table} order by "${order}"`));
      },
    };
  };
}

/** A cache, and what its listener has heard. */
export function heardCache() {
  const cache = new Cache();
  const heard = [];
  cache.addListener(({ type, key }) => heard.push(`${type} ${key}`));
  return { cache, heard };
}

/** SQL for a text of 32 kB that does not compress, and so is stored apart from its row. */
export const LARGE = `(select string_agg(md5(random()::text), '') from generate_series(1, 1000))`;
