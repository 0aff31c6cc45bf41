import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { main } from '../src/main.js';
import { CITIES, file, folder, recorder, trl } from './harness.js';

const cities = file('cities.json', JSON.stringify(CITIES.map((city) => ({ ...city, 'US Gross': city.id }))));
const script = (...lines) => trl(['repl', cities, '--format', 'jsonl'], { input: lines.join('\r\n') });

/** Opens a prompt on a pretend terminal. `type` waits until the screen has shown `expected`. */
function openPrompt() {
  vi.stubEnv('TERM', 'xterm');
  const stdin = Object.assign(new PassThrough(), { isTTY: true });
  const screen = recorder({ isTTY: true, columns: 200 });
  const env = { TRL_HISTORY: join(folder, 'history') };
  const exit = main(['repl', cities], { stdin, stdout: screen, stderr: screen, env });
  async function type(keys, expected) {
    if (keys.length > 0) screen.text = '';
    for (const key of keys) stdin.write(key);
    await vi.waitFor(() => expect(screen.text).toMatch(expected), { timeout: 20_000, interval: 5 });
  }
  return { type, exit };
}

test('piped lines run in turn, with timings, and a fault does not stop the rest', async () => {
  const { code, out, err } = await script(
    'delete from cities where id = 7;',
    '',
    'selct',
    'select id from cities order by id',
    'exit',
    'oops',
  );
  expect([code, out]).toEqual([1, '1\n{"id":8}\n{"id":9}\n']);
  expect(err).toMatch(/^Done in [\d.]+ ms\ntrl: stdin, line 3: .*'selct'.*\n.*\n.*\n2 rows in [\d.]+ ms\n$/);
});

test('a backup restores into its own cache or a new one, and can be queried as a file', async () => {
  const path = join(folder, "it's saved.trl");
  const quoted = `'${path.replaceAll("'", "''")}'`;
  const { code, out } = await script(
    `backup cache 'cities' to file ${quoted};`,
    'delete from cities',
    'caches',
    `.restore "${path}"`,
    `RESTORE copy FROM ${quoted}`,
    `backup copy to ${quoted}`,
    'caches',
  );
  expect([code, out]).toEqual([0, '3\ncities: 0 entries\ncities: 3 entries\ncopy: 3 entries\n']);
  expect((await trl(['query', path, "select key() as k from `it's saved` where id = 9"])).out).toContain('{"k":3}');
});

test('a backup overwrites no other data, and a failed restore changes nothing', async () => {
  const before = readFileSync(cities, 'utf8');
  const { out, err } = await script(
    `backup to '${cities}'`,
    `restore other from '${cities}'`,
    'backup cities',
    'caches',
  );
  expect(err).toMatch(/line 1: .*not overwritten.*\n.*line 2: .*not a snapshot.*\n.*line 3: Expected backup <cache>/);
  expect([out, readFileSync(cities, 'utf8')]).toEqual(['cities: 3 entries\n', before]);
});

test('the prompt completes words, survives faults and Ctrl+C, and remembers lines for next time', async () => {
  const first = openPrompt();
  await first.type([], /cities: 3 entries[^]*trl> /);
  await first.type('oops\r', /but found 'oops'[^]*trl> /);
  await first.type('drop\x03', /trl> /);
  await first.type('SEL\t', /SELECT/);
  await first.type(' loc.\t', /loc\.lat/);
  await first.type(', US\t', /`US Gross`/);
  await first.type(' from c\t', /cities/);
  await first.type(' where id = 8\r', /-36\.85 +8\n1 row in [^]*trl> /);
  await first.type('\x04', /\n/);
  expect(await first.exit).toBe(0);

  const second = openPrompt();
  await second.type([], /trl> /);
  await second.type(['\x1b[A', '\r'], /-36\.85 +8\n1 row in [^]*trl> /);
  await second.type('exit\r', /exit/);
  expect(await second.exit).toBe(0);
});
