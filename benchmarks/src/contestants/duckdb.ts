import { DuckDBInstance, type DuckDBConnection, type DuckDBValue } from '@duckdb/node-api';

/** A database in memory, with a thread for each core. */
export async function openDuckDb(): Promise<{ connection: DuckDBConnection; close(): void }> {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  return {
    connection,
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

/** Makes a type, named after `column`, of its values in the table `source`. */
export async function createEnum(connection: DuckDBConnection, column: string): Promise<void> {
  await connection.run(`CREATE TYPE ${column}_enum AS ENUM (SELECT DISTINCT ${column} FROM source ORDER BY 1)`);
}

/** Prepared once. The result is awaited once and then read without waiting, with its rows as arrays. */
export async function prepare<Row>(
  connection: DuckDBConnection,
  sql: string,
): Promise<(...values: DuckDBValue[]) => Promise<Row[]>> {
  const statement = await connection.prepare(sql);
  return async (...values) => {
    statement.bind(values);
    const result = await statement.run();
    const rows: DuckDBValue[][] = [];
    for (let chunk = 0; chunk < result.chunkCount; chunk++) result.getChunk(chunk).appendToRows(rows);
    return rows as Row[];
  };
}
