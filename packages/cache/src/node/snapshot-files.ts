import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Cache } from '../cache.js';
import type { SnapshotOptions } from '../snapshots/format.js';
import { replaceFile } from './replace-file.js';

/** The latest save to each path. The next waits for it, so that a slow old snapshot cannot replace a newer one. */
const saves = new Map<string, Promise<void>>();

/** Saves the entries as they are now. A failure or a crash leaves the file as it was. */
export async function saveSnapshot(
  cache: Pick<Cache, 'snapshot'>,
  path: string | URL,
  options?: SnapshotOptions,
): Promise<void> {
  const file = resolve(path instanceof URL ? fileURLToPath(path) : path);
  const chunks = cache.snapshot(options);
  const write = (): Promise<void> => replaceFile(file, chunks);
  const save = saves.get(file)?.then(write, write) ?? write();
  saves.set(file, save);
  try {
    await save;
  } finally {
    if (saves.get(file) === save) saves.delete(file);
  }
}

/** Replaces the entries with those of a saved snapshot, all or nothing. */
export async function loadSnapshot(
  cache: Pick<Cache, 'restore'>,
  path: string | URL,
  options?: SnapshotOptions,
): Promise<void> {
  // The file is opened only if the cache asks for it, so a refusal leaves nothing open.
  await cache.restore({ [Symbol.asyncIterator]: () => createReadStream(path)[Symbol.asyncIterator]() }, options);
}
