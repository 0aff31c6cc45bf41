// Measures the figures of docs/mirror.md, and writes them there. With a number of rows, it only prints them.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { collectGarbage } from '../measure/memory.js';
import { fillIn } from '../report/markers.js';
import { describeMachine } from '../run/results.js';
import { measurePostgres } from './postgres.js';
import { measureRefresh } from './refresh.js';
import { count } from './rows.js';

const PAGE = fileURLToPath(new URL('../../../docs/mirror.md', import.meta.url));
const [given] = process.argv.slice(2);
const rows = Number(given ?? 1_000_000);
if (!Number.isInteger(rows) || rows < 1000) throw new RangeError('The number of rows must be 1000 or more.');

const refresh = await measureRefresh(rows);
collectGarbage();
const { version, figures } = await measurePostgres(rows);
const table = [[`With ${count(rows)} rows`, 'Measured'], ['---', '---'], ...refresh, ...figures];
const lines = table.map((cells) => `| ${cells.join(' | ')} |`);
const text = `${lines.join('\n')}\n\nMeasured on ${describeMachine()}, with Postgres ${version}.`;
console.log(text);

if (given === undefined) {
  const page = fillIn(readFileSync(PAGE, 'utf8'), ['figures', text]);
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.log(`\nWrote ${PAGE}.`);
}
