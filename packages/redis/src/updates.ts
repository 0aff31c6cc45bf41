import { applyRecipe, type AnyRecipe } from '@trl/cache';
import type { Codec, EncodedKey } from './codec.js';
import { RedisTimeoutError } from './errors.js';
import type { Found } from './redis/operations.js';
import type { Replica } from './replication/replica.js';

/** Changes values by compare and set. A process's updates of one key take turns, so that only processes compete. */
export class Updates {
  readonly #replica: Replica;
  readonly #codec: Codec;
  readonly #latest = new Map<string, Promise<unknown>>();

  constructor(replica: Replica, codec: Codec) {
    this.#replica = replica;
    this.#codec = codec;
  }

  /** The new value, or undefined for a missing key. */
  async run(key: EncodedKey, recipe: AnyRecipe): Promise<unknown> {
    const update = this.#runAfter(this.#latest.get(key.text), key, recipe);
    this.#latest.set(key.text, update);
    try {
      return await update;
    } finally {
      if (this.#latest.get(key.text) === update) this.#latest.delete(key.text);
    }
  }

  async #runAfter(previous: Promise<unknown> | undefined, key: EncodedKey, recipe: AnyRecipe): Promise<unknown> {
    // A timeout ends the whole line. Otherwise each update in it would wait out a timeout of its own.
    await previous?.catch((error: unknown) => {
      if (error instanceof RedisTimeoutError) throw error;
    });
    const partition = this.#replica.partitionFor(key);
    let [result] = await partition.request([['get', key.text]], false);
    while (result !== 0) {
      const [text, digest] = result as Found;
      const stored = this.#codec.decode(key.text, text);
      const value = applyRecipe(stored.value, key.key, recipe);
      const newText = this.#codec.encodeValue({ key: stored.key, text: key.text }, value);
      [result] = await partition.request([['swap', key.text, newText, digest]], true);
      if (result === 1) return value;
    }
    return undefined;
  }
}
