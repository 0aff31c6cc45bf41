import type { Layout } from '../catalog/layout.js';
import { quoteName } from '../quoting.js';
import type { Connection } from '../server/connection.js';
import type { Tuple } from '../server/messages.js';

/** Fills in the generated columns of streamed rows. */
export type Generate = (rows: readonly Tuple[]) => Promise<void>;

const ROWS_PER_QUERY = 1000;

/**
 * Postgres does not stream generated columns, and the table may have moved on by now. But their expressions are
 * immutable, so Postgres is asked to evaluate them again over the streamed values.
 */
export async function generatorOf(connection: Connection, layout: Layout): Promise<Generate | undefined> {
  if (!layout.columns.some(({ isGenerated }) => isGenerated)) return undefined;
  const definitions = await connection.query(
    `select quote_ident(attname), format_type(atttypid, atttypmod), nullif(attcollation, 0)::regcollation,
      case when attgenerated <> '' then pg_get_expr(adbin, adrelid) end
    from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
    where attrelid = $1 and attnum > 0 and not attisdropped order by attnum`,
    [layout.oid],
  );
  const columns = definitions.rows.map(([mention, type, collation, expression], place) => {
    return { place, mention: mention!, type: type!, collate: collation ? ` collate ${collation}` : '', expression };
  });
  const outputs = columns.filter(({ expression }) => expression !== null);
  const inputs = columns.filter(
    ({ mention, expression }) => expression === null && outputs.some((output) => output.expression!.includes(mention)),
  );
  const results = outputs.map(({ expression, type }) => `(${expression})::${type}`);
  const values = inputs.map(
    ({ place, type, collate }, i) => `(texts ->> ${i})::${type}${collate} as ${quoteName(layout.columns[place].name)}`,
  );
  const text = `select generated.* from json_array_elements($1) with ordinality as streamed (texts, place),
    lateral (select ${results.join(', ')} from (select ${values.join(', ')}) as source) as generated
    order by streamed.place`;

  return async (rows) => {
    for (let start = 0; start < rows.length; start += ROWS_PER_QUERY) {
      const page = rows.slice(start, start + ROWS_PER_QUERY);
      const given = page.map((texts) => inputs.map(({ place }) => texts[place]));
      const answer = await connection.query(text, [JSON.stringify(given)]);
      page.forEach((texts, row) => outputs.forEach(({ place }, i) => (texts[place] = answer.rows[row][i])));
    }
  };
}
