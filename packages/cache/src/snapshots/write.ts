import { describeValue, type Entry } from '@trl/extractors';
import { SerializationError, ValueWriter } from '@trl/terms';
import { Checksum } from '../checksum.js';
import type { Lifetime } from '../lifetime/lifetime.js';
import { checkIsObject } from '../options.js';
import type { Store } from '../store/store.js';
import { ENTRY_LABEL, HEADER, trailerOf, type SnapshotOptions } from './format.js';

const CHUNK_LENGTH = 65_536;

/** Notes the entries now, and turns them into text as the chunks are asked for. */
export function takeSnapshot(store: Store, lifetime: Lifetime, options: SnapshotOptions): Iterable<string> {
  checkIsObject(options);
  const { mappings, limits } = options;
  store.settle();
  const { table } = store;
  // In the order of their use, so that a restored cache evicts what this one would.
  const slots = lifetime.bound?.oldestFirst() ?? table.live.toArray();
  const entries = slots.map((slot) => table.entries[slot]!);
  const deadlines = store.sweeper && slots.map((slot) => lifetime.deadlineOf(slot));
  return { [Symbol.iterator]: () => chunksOf(entries, deadlines, { mappings, limits }) };
}

function* chunksOf(
  entries: readonly Entry[],
  deadlines: readonly number[] | undefined,
  options: SnapshotOptions,
): Generator<string> {
  const values = new ValueWriter({ ...options, shapes: true, strict: true });
  const checksum = new Checksum();
  let chunk = `${HEADER}\n`;
  for (let i = 0; i < entries.length; i++) {
    chunk += lineOf(entries[i], deadlines?.[i] ?? Infinity, values);
    if (chunk.length < CHUNK_LENGTH) continue;
    checksum.add(chunk);
    yield chunk;
    chunk = '';
  }
  yield chunk + trailerOf(entries.length, checksum.add(chunk));
}

function lineOf({ key, value }: Entry, expiresAt: number, values: ValueWriter): string {
  try {
    return values.write(expiresAt === Infinity ? { key, value } : { key, value, expiresAt }, ENTRY_LABEL);
  } catch (cause) {
    if (!(cause instanceof SerializationError)) throw cause;
    const problem = `The entry with the key ${describeValue(key)} cannot go in a snapshot. ${cause.message}`;
    throw Object.assign(new SerializationError(problem, '', { cause }), { path: cause.path });
  }
}
