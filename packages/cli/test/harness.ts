import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { afterAll } from 'vitest';
import { main } from '../src/main.js';

export const folder = mkdtempSync(join(tmpdir(), 'trl-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a file, and gives its path. */
export function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** A stream that keeps what it is given in `text`. */
export function recorder(properties) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      stream.text += chunk;
      done();
    },
  });
  return Object.assign(stream, { text: '' }, properties);
}

/** Runs the command in this process. Its input arrives `step` bytes at a time; with `columns`, it is on a terminal. */
export async function trl(args, { input = '', step = 65_536, columns = undefined } = {}) {
  const bytes = Buffer.from(input);
  const chunks = Array.from({ length: Math.ceil(bytes.length / step) }, (_, i) =>
    bytes.subarray(i * step, (i + 1) * step),
  );
  const [stdout, stderr] = [1, 2].map(() => recorder(columns && { isTTY: true, columns }));
  const code = await main(args, { stdin: Readable.from(chunks), stdout, stderr, env: {} });
  return { code, out: stdout.text, err: stderr.text.replaceAll(join(folder, '/'), '') };
}

export const CITIES = [
  { id: 7, name: 'Ōtaki 😀', country: 'NZ', population: 6000, loc: { lat: -40.75 } },
  { id: 8, name: 'Auckland', country: 'NZ', population: 417910, loc: { lat: -36.85 } },
  { id: 9, name: 'Köln "am", [Rhein]\\', country: 'DE', population: 963395, loc: null },
];
