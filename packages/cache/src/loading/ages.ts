import type { Writer } from '../writing/writer.js';

interface Write {
  readonly key: unknown;
  readonly time: number;
}

/** How long ago each entry was written, for `refreshAfter`. A cache keeps this from its first use of that option on. */
export class Ages {
  readonly #writer: Writer;
  /** Stands in for the time of an entry that was written before this was kept. */
  readonly #createdAt: number;
  /** By slot. */
  #times: number[] = [];
  /** The latest write. It may be announced before its key has a slot, so it is filed only when the next thing happens. */
  #unfiled: Write | undefined = undefined;

  constructor(writer: Writer, createdAt: number) {
    this.#writer = writer;
    this.#createdAt = createdAt;
    writer.notices.subscribe({ isEager: true, wrote: (key) => this.restart(key), wroteMatching: () => undefined });
    writer.store.keepBySlot({ renumber: (oldSlots) => (this.#times = oldSlots.map((slot) => this.#timeOf(slot))) });
  }

  /** The age of the entry for `key`, which is there. */
  of(key: unknown): number {
    this.#file();
    return this.#writer.options.clock() - this.#timeOf(this.#writer.store.table.slotOf(key)!);
  }

  restart(key: unknown): void {
    this.#file();
    this.#unfiled = { key, time: timeOn(this.#writer) };
    this.#writer.store.journal?.note(this.#unfile.bind(this, undefined));
  }

  #timeOf(slot: number): number {
    return slot < this.#times.length ? this.#times[slot] : this.#createdAt;
  }

  #file(): void {
    const { table, journal } = this.#writer.store;
    const write = this.#unfiled;
    if (write === undefined) return;
    this.#unfiled = undefined;
    journal?.note(this.#unfile.bind(this, write));
    const slot = table.slotOf(write.key);
    if (slot === undefined) return;
    journal?.note(this.#setTime.bind(this, slot, this.#timeOf(slot)));
    this.#setTime(slot, write.time);
  }

  #unfile(write: Write | undefined): void {
    this.#unfiled = write;
  }

  #setTime(slot: number, time: number): void {
    while (this.#times.length < slot) this.#times.push(this.#createdAt);
    this.#times[slot] = time;
  }
}

/** The time on the cache's clock, for a caller who must not fail if the clock does. Then it is long ago. */
export function timeOn({ options }: Writer): number {
  try {
    return options.clock();
  } catch {
    return -Infinity;
  }
}
