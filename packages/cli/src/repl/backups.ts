import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Cache, snapshotVersionOf } from '@trl/cache';
import { saveSnapshot } from '@trl/cache/node';
import { concerning } from '../errors.js';
import { unpacked } from '../input/gzip.js';
import { decode, peek } from '../input/text.js';
import { counted } from '../output/results.js';

const WORD = String.raw`'(?:[^']|'')*'|"(?:[^"]|"")*"|\x60(?:[^\x60]|\x60\x60)*\x60|[^\s'"\x60]+`;
/** The words that may be left out are those of Coherence's form: `backup cache 'name' to file 'path'`. */
const OPERANDS = new RegExp(
  String.raw`^(?:(?:cache\s+)?(?!(?:to|from)\s)(${WORD})\s+)?(?:(?:to|from)\s+(?:file\s+)?)?(${WORD})$`,
  'i',
);

/** Saves a cache as a snapshot, and says what was done. */
export async function backup(operands: string, caches: Map<string, Cache>): Promise<string> {
  const [name, path] = nameAndPath(operands, caches, "backup <cache> to '<file>'");
  const cache = caches.get(name);
  if (!cache) throw new Error(`There is no cache named '${name}'.`);
  await concerning(path, async () => {
    if (await holdsOtherData(path)) throw new Error('The file is not a snapshot, so it is not overwritten.');
    await saveSnapshot(cache, path);
  });
  return `Saved ${counted(cache.size, 'entry', 'entries')}`;
}

/** Replaces the entries of a cache with those of a snapshot, or makes a new cache of them, and says what was done. */
export async function restore(operands: string, caches: Map<string, Cache>): Promise<string> {
  const [name, path] = nameAndPath(operands, caches, "restore <cache> from '<file>'");
  const cache = caches.get(name) ?? new Cache({ freeze: false });
  await concerning(path, () => cache.restore(decode(unpacked(createReadStream(path)))));
  caches.set(name, cache);
  return `Restored ${counted(cache.size, 'entry', 'entries')}`;
}

function nameAndPath(operands: string, caches: Map<string, Cache>, form: string): [string, string] {
  const [, given, path] = OPERANDS.exec(operands) ?? [];
  const name = given ? unquote(given) : caches.size === 1 ? [...caches.keys()][0] : undefined;
  if (name === undefined || !path || caches.has(path)) throw new Error(`Expected ${form}.`);
  return [name, unquote(path)];
}

function unquote(word: string): string {
  return /^['"`]/.test(word) ? word.slice(1, -1).replaceAll(word[0] + word[0], word[0]) : word;
}

async function holdsOtherData(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile() || file.size === 0) return false;
  const source = createReadStream(path);
  const [head] = await peek(decode(source), 100).catch(() => ['']);
  source.destroy();
  return snapshotVersionOf(head) === undefined;
}
