import type { Term } from './term.js';

interface Entry<Value> {
  readonly key: Term;
  readonly value: Value;
  readonly next: Entry<Value> | undefined;
}

/** A map in which equal terms are one key. */
export class TermMap<Value> {
  readonly #buckets = new Map<number, Entry<Value>>();

  get(key: Term): Value | undefined {
    let entry = this.#buckets.get(key.hash);
    while (entry && !entry.key.termEqual(key)) entry = entry.next;
    return entry?.value;
  }

  /** The value of `key`, which `create` makes on first use. */
  obtain(key: Term, create: () => Value): Value {
    let value = this.get(key);
    if (value === undefined) {
      value = create();
      this.#buckets.set(key.hash, { key, value, next: this.#buckets.get(key.hash) });
    }
    return value;
  }
}
