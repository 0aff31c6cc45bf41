import type { StoredEntry } from '@trl/cache';
import { excerpt } from '../errors.js';
import type { Answer, Progress } from '../redis/exchange.js';
import type { Row } from '../redis/operations.js';
import type { LocalCopy } from './local-copy.js';

/** Applies Redis's answers about one partition to the local copy. */
export class Follower implements Progress {
  position = '';
  bookmark = '';
  readonly sieve: string;
  /** How often the load that is under way has been started. */
  loadAttempts = 0;
  readonly #partition: number;
  readonly #local: LocalCopy;
  /**
   * During a load, the entries so far by the text of their keys. The stream keeps them up to date from page to page,
   * so with the last page they are the partition as it is at that moment, and the local copy changes in one step.
   */
  #loaded: Map<string, StoredEntry> | undefined = new Map();
  #head = '';

  constructor(partition: number, sieve: string, local: LocalCopy) {
    this.sieve = sieve;
    this.#partition = partition;
    this.#local = local;
  }

  get isLoading(): boolean {
    return this.#loaded !== undefined;
  }

  /** Whether Redis had more to tell than its last answer held. */
  get isBehind(): boolean {
    return this.isLoading || this.position !== this.#head;
  }

  /** Whether the local copy is at least as new as the record `id`. An ID begins with a count. */
  hasReached(id: string): boolean {
    return !this.isBehind || (!this.isLoading && parseInt(this.position) >= parseInt(id));
  }

  follow({ head, position, now, isLost, changes, page }: Answer): void {
    this.position = position;
    this.#head = head;
    if (isLost) {
      this.#loaded = new Map();
      this.loadAttempts++;
    }
    if (changes.length === 0 && !page) return;
    this.#local.change(() => {
      for (const [op, ...row] of changes) this.#apply(op, row, now);
      if (!page) return;
      this.bookmark = page[0];
      for (const row of page[1]) this.#put(row, now);
      if (this.bookmark === '') this.#finishLoad();
    });
  }

  #apply(op: string, row: Row, now: number): void {
    if (op === 'put') this.#put(row, now);
    else if (op === 'remove') this.#remove(row[0]);
    else if (op === 'clear') this.#clear();
    else this.#local.report(new Error(`Skipped an unknown change in partition ${this.#partition}: ${excerpt(op)}`));
  }

  #put(row: Row, now: number): void {
    const entry = this.#local.admit(row, now);
    if (!entry) this.#remove(row[0]);
    else if (this.#loaded) this.#loaded.set(row[0], this.#local.reuse(entry));
    else this.#local.put(this.#partition, entry);
  }

  #remove(keyText: string): void {
    if (this.#loaded) this.#loaded.delete(keyText);
    else this.#local.remove(keyText);
  }

  #clear(): void {
    if (this.#loaded) this.#loaded.clear();
    else this.#local.replace(this.#partition, []);
  }

  #finishLoad(): void {
    this.#local.replace(this.#partition, this.#loaded!.values());
    this.#loaded = undefined;
    this.loadAttempts = 0;
  }
}
