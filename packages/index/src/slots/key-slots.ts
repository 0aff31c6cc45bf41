import { ValueMap, canonical } from '@trl/extractors';
import { IntegerSlots } from './integer-slots.js';

/** V8's Map has room for 2^24 keys, and counts the deleted ones until they are half of that. */
const KEYS_IN_A_MAP = 2 ** 23;

/** The slot of each key. */
export class KeySlots {
  readonly #byInteger = new IntegerSlots();
  readonly #byOtherKey = new ValueMap<number>();
  readonly #room: number;
  /** Takes the keys that come when the Map is full. */
  #overflow: KeySlots | undefined = undefined;

  constructor(room = KEYS_IN_A_MAP) {
    this.#room = room;
  }

  get(key: unknown): number | undefined {
    const integer = asInteger(key);
    if (integer !== undefined) return this.#byInteger.get(integer);
    return this.#byOtherKey.get(key) ?? this.#overflow?.get(key);
  }

  /** Takes a key that is not here. */
  add(key: unknown, slot: number): void {
    const integer = asInteger(key);
    if (integer !== undefined) this.#byInteger.add(integer, slot);
    else if (this.#byOtherKey.size < this.#room) this.#byOtherKey.set(key, slot);
    else (this.#overflow ??= new KeySlots(this.#room)).add(key, slot);
  }

  /** Takes a key that is here. */
  delete(key: unknown): void {
    const integer = asInteger(key);
    if (integer !== undefined) this.#byInteger.delete(integer);
    else if (!this.#byOtherKey.delete(key)) this.#overflow?.delete(key);
  }
}

/** The 32-bit integer that `key` equals, if there is one. */
function asInteger(key: unknown): number | undefined {
  const plain = typeof key === 'number' || typeof key === 'string' ? key : canonical(key);
  return typeof plain === 'number' && (plain | 0) === plain ? plain | 0 : undefined;
}
