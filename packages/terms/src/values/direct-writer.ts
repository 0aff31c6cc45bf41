import { limitOf } from '../limits.js';
import { describe, membersOf } from './describe.js';
import { GIVE_UP, isGivingUp, MAX_DIRECT_DEPTH } from './giving-up.js';
import type { Notation } from './notation.js';

/** Joining this many items at a time lets the many small strings of a long list die young. */
const BATCH = 128;

/** The hot path of writing: straight from a tree of values to text. Gives nothing if an object appears twice. */
export function writeDirectly(values: readonly unknown[], notation: Notation): string[] | undefined {
  const { share, limits } = notation.options;
  if (share === 'structure' || limits?.maxExpandedSize !== undefined) return undefined;
  const writer = new DirectWriter(notation);
  // One level is kept in hand for the brackets of a bigint.
  const depthLeft = Math.min(limitOf(limits, 'maxDepth') - 1, MAX_DIRECT_DEPTH);
  try {
    return values.map((value) => writer.write(value, depthLeft));
  } catch (error) {
    if (isGivingUp(error)) return undefined;
    throw error;
  }
}

class DirectWriter {
  readonly #notation: Notation;
  readonly #seen = new Set<object>();

  constructor(notation: Notation) {
    this.#notation = notation;
  }

  write(value: unknown, depthLeft: number): string {
    return this.#notation.atom(value) ?? this.#object(value as object, depthLeft - 1);
  }

  #object(value: object, depthLeft: number): string {
    const notation = this.#notation;
    const seenBefore = this.#seen.size;
    if (depthLeft < 0 || this.#seen.add(value).size === seenBefore) throw GIVE_UP;

    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) {
      const members = membersOf(value, notation.options);
      let text = '';
      for (let i = 0; i < members.length; i++) {
        const item = this.write((value as Record<string, unknown>)[members[i]], depthLeft);
        text = i === 0 ? item : text + ',' + item;
      }
      return notation.opening('object', members) + text + ')';
    }
    if (prototype === Array.prototype && Array.isArray(value) && value.length <= BATCH && !notation.options.strict) {
      return '(' + this.#items(value, depthLeft) + ')';
    }
    const { name, members, values } = describe(value, notation.options);
    if (members && notation.reserve(name!)) throw GIVE_UP;
    const text = this.#items(values, depthLeft);
    return notation.opening(name, members) + text + ')';
  }

  #items(values: readonly unknown[], depthLeft: number): string {
    let text = '';
    if (values.length <= BATCH) {
      for (let i = 0; i < values.length; i++) {
        const item = this.write(values[i], depthLeft);
        text = i === 0 ? item : text + ',' + item;
      }
      return text;
    }
    for (let start = 0; start < values.length; start += BATCH) {
      const batch: string[] = start === 0 ? [] : [''];
      const end = Math.min(start + BATCH, values.length);
      for (let i = start; i < end; i++) batch.push(this.write(values[i], depthLeft));
      text += batch.join(',');
    }
    return text;
  }
}
