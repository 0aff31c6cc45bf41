import type { Aggregator } from '@trl/cache';
import type { Codec, DecodedEntry } from './codec.js';
import type { EntryTest } from './options.js';
import { FIRST_PAGE, type Found, type Operation, type Page } from './redis/operations.js';
import type { Partition } from './replication/partition.js';
import type { Replica } from './replication/replica.js';
import { Repeats } from './repeats.js';
import { digestOf } from './scripts/script.js';

/** Runs a step of a scan, which may wait on its caller for any time between two. */
export type Step = <T>(work: () => Promise<T>) => Promise<T>;

/** What passes over the data in Redis, a page at a time. Filters run here, and not in Redis. */
export class Scans {
  readonly #replica: Replica;
  readonly #codec: Codec;
  readonly #report: (error: unknown) => void;

  constructor(replica: Replica, codec: Codec, report: (error: unknown) => void) {
    this.#replica = replica;
    this.#codec = codec;
    this.#report = report;
  }

  /** The matching entries, each key once. */
  async *entries(filter: EntryTest | undefined, step: Step): AsyncGenerator<DecodedEntry, void, undefined> {
    for (const [partition, sieve] of this.#sharesFor(filter)) {
      // HSCAN may repeat a field, and starts again on another server.
      const given = new Set<string>();
      for await (const [, rows] of pagesOf(partition, sieve, step)) {
        for (const [keyText, valueText] of rows) {
          const entry = given.has(keyText) ? undefined : this.#match(keyText, valueText, filter);
          if (!entry) continue;
          given.add(keyText);
          yield entry;
        }
      }
    }
  }

  /** Folds the matching entries. It keeps no list of them, so where one might count twice, it starts over. */
  async aggregate<S>(filter: EntryTest | undefined, aggregator: Aggregator<unknown, unknown, S>): Promise<unknown> {
    for (;;) {
      let state = aggregator.init();
      const isWhole = await this.#visitOnce(filter, (entry) => {
        const next = aggregator.add(state, entry);
        if (next !== undefined) state = next;
      });
      if (isWhole) return aggregator.finish(state);
    }
  }

  /** Removes the entries that match at the moment of their removal, and says how many. */
  async removeAll(filter: EntryTest): Promise<number> {
    let removed = 0;
    for (const [partition, sieve] of this.#sharesFor(filter)) {
      // A load that is under way may have read what this call is meant to remove.
      await partition.request([['revoke', sieve]], false);
      for await (const [, rows] of pagesOf(partition, sieve)) {
        const matches = rows.filter(([key, value]) => this.#match(key, value, filter));
        const drops = matches.map(([key, value]): Operation => ['drop', key, digestOf(value)]);
        removed += await this.#drop(partition, drops, filter);
      }
    }
    return removed;
  }

  /** False if it had to stop, because it could no longer tell which entries it had visited. */
  async #visitOnce(filter: EntryTest | undefined, visit: (entry: DecodedEntry) => void): Promise<boolean> {
    for (const [partition, sieve] of this.#sharesFor(filter)) {
      const repeats = new Repeats();
      for await (const page of pagesOf(partition, sieve)) {
        if (!repeats.canTellIn(page)) return false;
        for (const [keyText, valueText] of page[1]) {
          const entry = repeats.has(keyText) ? undefined : this.#match(keyText, valueText, filter);
          if (!entry) continue;
          repeats.add(keyText);
          visit(entry);
        }
      }
    }
    return true;
  }

  /** A drop fails if the value has changed, and is then tried again if the new one matches too. */
  async #drop(partition: Partition, drops: readonly Operation[], filter: EntryTest): Promise<number> {
    let removed = 0;
    while (drops.length > 0) {
      const results = await partition.request(drops, true);
      removed += results.filter((result) => result === 1).length;
      drops = drops.flatMap(([, key = ''], i): Operation[] => {
        if (typeof results[i] === 'number') return [];
        const [value, digest] = results[i] as Found;
        return this.#match(key, value, filter) ? [['drop', key, digest]] : [];
      });
    }
    return removed;
  }

  #sharesFor(filter: EntryTest | undefined): [Partition, string][] {
    const { placement, partitions } = this.#replica;
    return Array.from(placement.sharesFor(filter), ([index, sieve]) => [partitions[index], sieve]);
  }

  /** The entry, if it matches. One that cannot be decoded is reported. */
  #match(keyText: string, valueText: string, filter: EntryTest | undefined): DecodedEntry | undefined {
    let entry: DecodedEntry;
    try {
      entry = this.#codec.decode(keyText, valueText);
    } catch (error) {
      this.#report(error);
      return undefined;
    }
    return filter === undefined || filter.evaluateEntry(entry) ? entry : undefined;
  }
}

async function* pagesOf(partition: Partition, sieve: string, step: Step = (work) => work()): AsyncGenerator<Page> {
  for (let bookmark = FIRST_PAGE; bookmark !== '';) {
    const [page] = (await step(() => partition.request([['page', bookmark, sieve]], false))) as readonly Page[];
    bookmark = page[0];
    yield page;
  }
}
