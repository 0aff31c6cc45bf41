import { limitOf } from '../../limits.js';
import { spellLabels } from '../../syntax/spelling.js';
import { describe, membersOf } from './describe.js';
import { GIVE_UP, isGivingUp, MAX_DIRECT_DEPTH } from '../giving-up.js';
import type { Written } from './graph-writer.js';
import type { Notation } from './notation.js';

/** Joining this many items at a time lets the many small strings of a long list die young. */
const BATCH = 128;

/**
 * The hot path of writing: straight from values to text. It gives nothing for a cycle, deep nesting or a fault. An
 * object is known to appear twice only after it is written, so a value that has one takes a second pass.
 */
export function writeDirectly(
  values: readonly unknown[],
  labels: readonly string[],
  notation: Notation,
): Written | undefined {
  const { share, limits } = notation.options;
  if (share === 'structure' || limits?.maxExpandedSize !== undefined) return undefined;
  // One level is kept in hand for the brackets of a bigint.
  const depthLeft = Math.min(limitOf(limits, 'maxDepth') - 1, MAX_DIRECT_DEPTH);
  const pass = (writer: DirectWriter): Written => ({
    statements: values.map((value, i) => spellLabels([labels[i]]) + writer.write(value, depthLeft)),
    definitions: writer.definitions,
  });
  try {
    const first = new DirectWriter(notation);
    const written = pass(first);
    if (!first.repeated) return written;
    const second = new DirectWriter(notation, first.repeated);
    const shared = pass(second);
    // A getter may give other objects the second time.
    return second.repeated ? undefined : shared;
  } catch (error) {
    if (isGivingUp(error)) return undefined;
    throw error;
  }
}

class DirectWriter {
  readonly definitions: string[] = [];
  /** The objects that were met again with no name to stand for them, which leaves gaps in the text. */
  repeated: Set<object> | undefined;
  readonly #notation: Notation;
  readonly #toDefine: ReadonlySet<object> | undefined;
  readonly #seen = new Set<object>();
  readonly #open: object[] = [];
  #names: Map<object, string> | undefined;
  /** The name of the compound finished last; nothing for a list. */
  #lastName: string | undefined;

  constructor(notation: Notation, toDefine?: ReadonlySet<object>) {
    this.#notation = notation;
    this.#toDefine = toDefine;
  }

  write(value: unknown, depthLeft: number): string {
    return this.#notation.atom(value) ?? this.#object(value as object, depthLeft - 1);
  }

  #object(value: object, depthLeft: number): string {
    const seenBefore = this.#seen.size;
    if (this.#seen.add(value).size === seenBefore) return this.#reference(value);
    if (depthLeft < 0) throw GIVE_UP;
    this.#open.push(value);
    const text = this.#content(value, depthLeft);
    this.#open.pop();
    if (!this.#toDefine?.has(value)) return text;

    const name = this.#notation.names.next(this.#lastName);
    (this.#names ??= new Map()).set(value, name);
    this.definitions.push(`${name} => ${text}`);
    return name;
  }

  #reference(value: object): string {
    const name = this.#names?.get(value);
    if (name !== undefined) return name;
    if (this.#notation.options.share === false || this.#open.includes(value)) throw GIVE_UP;
    (this.repeated ??= new Set()).add(value);
    return '';
  }

  #content(value: object, depthLeft: number): string {
    const notation = this.#notation;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) {
      const members = membersOf(value, notation.options);
      let text = '';
      for (let i = 0; i < members.length; i++) {
        const item = this.write((value as Record<string, unknown>)[members[i]], depthLeft);
        text = i === 0 ? item : text + ',' + item;
      }
      return this.#enclose('object', members, text);
    }
    if (prototype === Array.prototype && Array.isArray(value) && value.length <= BATCH && !notation.options.strict) {
      return this.#enclose(undefined, undefined, this.#items(value, depthLeft));
    }
    const { name, members, values } = describe(value, notation.options);
    if (members && notation.reserve(name!)) throw GIVE_UP;
    return this.#enclose(name, members, this.#items(values, depthLeft));
  }

  #enclose(name: string | undefined, members: readonly string[] | undefined, items: string): string {
    this.#lastName = name;
    return this.#notation.opening(name, members) + items + ')';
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
