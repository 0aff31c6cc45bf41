import { ValueMap, ownKey } from '@trl/extractors';
import type { PutOptions } from '../options.js';
import type { WriteSubscriber } from '../writing/notices.js';
import type { Writer } from '../writing/writer.js';

interface Load {
  readonly result: Promise<unknown>;
  /** Whether the key was written or removed since the load began, so that what it brings may be stale. */
  isOvertaken: boolean;
}

/** The loads of `getOrLoad` that are under way, one for each key. */
export class Loads implements WriteSubscriber {
  readonly #writer: Writer;
  readonly #byKey = new ValueMap<Load>();
  #unsubscribe: (() => void) | undefined = undefined;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  /** Loads a missing key, or joins the load of it that is under way. */
  async load(key: unknown, loader: (key: never) => unknown, options: PutOptions | undefined): Promise<unknown> {
    const owned = ownKey(key);
    for (let load = this.#byKey.get(owned); load; load = this.#byKey.get(owned)) {
      if (!load.isOvertaken) return load.result;
      // This caller comes after a write or a removal, and must not be given what was read before it.
      await load.result.catch(() => undefined);
      const value = this.#writer.store.peek(owned);
      if (value !== undefined) return value;
    }
    return this.#start(owned, loader, options);
  }

  /** Notes a write or removal of `key`, even one that found nothing to remove. */
  wrote(key: unknown): void {
    const load = this.#byKey.get(key);
    if (load) load.isOvertaken = true;
  }

  wroteMatching(): void {
    this.#byKey.forEach((load) => (load.isOvertaken = true));
  }

  #start(key: unknown, loader: (key: never) => unknown, options: PutOptions | undefined): Promise<unknown> {
    let begin!: (loaded: Promise<unknown>) => void;
    const load: Load = {
      isOvertaken: false,
      result: new Promise((resolve) => (begin = resolve))
        .then((value) => this.#keep(key, value, load, options))
        .finally(() => this.#forget(key)),
    };
    if (this.#byKey.size === 0) this.#unsubscribe = this.#writer.notices.subscribe(this);
    // The load is on record before the loader runs, since that may itself write the key.
    this.#byKey.set(key, load);
    begin(new Promise((resolve) => resolve(loader(key as never))));
    return load.result;
  }

  #keep(key: unknown, value: unknown, load: Load, options: PutOptions | undefined): unknown {
    if (!load.isOvertaken) {
      if (value !== undefined) this.#writer.put(key, value, options);
      return value;
    }
    const newer = this.#writer.store.peek(key);
    return newer === undefined ? value : newer;
  }

  #forget(key: unknown): void {
    this.#byKey.delete(key);
    if (this.#byKey.size === 0) this.#unsubscribe?.();
  }
}
