import { Cache, writerOf, type StoredEntry, type Writer } from '@trl/cache';
import { nameOfKey, type Codec, type DecodedEntry } from '../codec.js';
import { messageOf } from '../errors.js';
import type { EntryTest, Settings } from '../options.js';
import type { Row } from '../redis/operations.js';

const REFUSAL = 'The local copy of a SharedCache is read-only. Write through the SharedCache: await shared.put(…).';

/** The cache that a process queries, and the only way to change it. */
export class LocalCopy {
  readonly cache: Cache;
  readonly #writer: Writer;
  readonly #codec: Codec;
  readonly #filter: EntryTest | undefined;
  /** By slot, the entry's partition plus one: two bytes a row, where a set of keys for each partition takes dozens. */
  #owners = new Uint16Array(0);

  constructor(codec: Codec, { filter, onError }: Settings) {
    this.cache = new Cache({ onError });
    this.#writer = writerOf(this.cache).reserve(REFUSAL);
    this.#writer.store.keepBySlot({
      renumber: (oldSlots) => (this.#owners = Uint16Array.from(oldSlots, (old) => this.#owners[old])),
    });
    this.#codec = codec;
    this.#filter = filter;
  }

  /** Runs `changes`, which calls the methods below, and only then tells the listeners. */
  change(changes: () => void): void {
    this.#writer.batch(changes);
  }

  /** Hands `error` to `onError`. */
  report(error: unknown): void {
    this.#writer.store.events.reportNow(error);
  }

  /** The entry that `row` is, if it belongs here. `now` is the time on Redis's clock, which need not agree with ours. */
  admit([keyText, valueText, deadline]: Row, now: number): StoredEntry | undefined {
    try {
      const entry = this.#codec.decode(keyText, valueText);
      if (!this.#matches(entry, keyText)) return undefined;
      const expiresAt = deadline === '' ? Infinity : this.#writer.options.clock() + (Number(deadline) - now);
      if (Number.isNaN(expiresAt)) throw new Error(`The entry with the key ${nameOfKey(keyText)} has a bad deadline.`);
      return { key: entry.key, value: entry.value, expiresAt };
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  /** `entry` with the value that is here already, if that is the same. Putting it then tells no listener. */
  reuse(entry: StoredEntry): StoredEntry {
    const { table } = this.#writer.store;
    const slot = table.slotOf(entry.key);
    if (slot === undefined) return entry;
    const { value } = table.entries[slot]!;
    return this.#codec.isSame(value, entry.value) ? { ...entry, value } : entry;
  }

  /** Returns the entry's slot, or undefined if it has expired. */
  put(partition: number, entry: StoredEntry): number | undefined {
    if (entry.expiresAt !== Infinity && entry.expiresAt <= this.#writer.options.clock()) {
      this.#writer.remove(entry.key, 'expired');
      return undefined;
    }
    this.#writer.putEntries([entry]);
    const slot = this.#writer.store.table.slotOf(entry.key)!;
    if (slot >= this.#owners.length) {
      const owners = new Uint16Array(Math.max(1024, slot * 2));
      owners.set(this.#owners);
      this.#owners = owners;
    }
    this.#owners[slot] = partition + 1;
    return slot;
  }

  remove(keyText: string): void {
    const key = this.#codec.decodeKey(keyText);
    if (key !== undefined) this.#writer.remove(key);
  }

  /** Makes `entries` all that the partition has. */
  replace(partition: number, entries: Iterable<StoredEntry>): void {
    const { store } = this.#writer;
    const kept = new Set<number | undefined>();
    for (const entry of entries) kept.add(this.put(partition, entry));
    const owners = this.#owners;
    for (let slot = owners.indexOf(partition + 1); slot >= 0; slot = owners.indexOf(partition + 1, slot + 1)) {
      if (!kept.has(slot) && store.table.entries[slot]) this.#writer.remove(store.table.keys[slot]);
    }
  }

  #matches(entry: DecodedEntry, keyText: string): boolean {
    try {
      return this.#filter === undefined || this.#filter.evaluateEntry(entry);
    } catch (cause) {
      throw new Error(`The filter threw on the entry with the key ${nameOfKey(keyText)}: ${messageOf(cause)}`, {
        cause,
      });
    }
  }
}
