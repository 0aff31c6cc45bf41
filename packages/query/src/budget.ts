import { describeValue, hashValue, isMap, isObject, isSet, isUint8Array, valuesEqual } from '@trl/extractors';
import { LimitError, type Limits } from '@trl/terms';
import { isSwitchedOn, needsTrust, type TrustOptions } from './trust.js';

/** The engine walks filters and extractors by recursion, so no option allows deeper ones. */
const MAX_DEPTH = 1000;
const UNTRUSTED = { length: 2_000_000, expandedSize: 100_000 };
const TRUSTED = { length: Infinity, expandedSize: 10_000_000 };

/** Hashing, printing and multiplying integers take more than linear time. */
export const MAX_DIGITS = 1000;
const TOO_LARGE = 10n ** BigInt(MAX_DIGITS);

export function hasTooManyDigits(integer: bigint): boolean {
  return integer >= TOO_LARGE || integer <= -TOO_LARGE;
}

/** What a value comes to with everything that it shares written out. */
export interface Extent {
  /** One for each value, and one for each character of a string. */
  readonly size: number;
  readonly depth: number;
}

const NO_LIMITS: Limits = {};
const ATOM: Extent = { size: 1, depth: 0 };

/** What one text may do and cost. Rules and bindings can repeat a value, so its length alone does not bound that. */
export class Budget {
  readonly isTrusted: boolean;
  readonly limits: Limits & { readonly maxDepth: number; readonly maxExpandedSize: number };
  /** Made when first needed, since most calls bind only primitives. */
  #extents: Map<object, Extent> | undefined = undefined;
  #byHash: Map<number, object[]> | undefined = undefined;
  #spent = 0;

  /** Refuses a text that is too long. */
  constructor(text: string, { trusted, limits = NO_LIMITS }: TrustOptions) {
    if (typeof text !== 'string') throw new TypeError(`Expected a query as a string, but got ${describeValue(text)}.`);
    this.isTrusted = isSwitchedOn(trusted, 'trusted');
    const defaults = this.isTrusted ? TRUSTED : UNTRUSTED;
    const maxLength = checked('maxStatementLength', limits.maxStatementLength ?? defaults.length);
    if (text.length > maxLength) throw new LimitError('The text is too long', 'maxStatementLength', maxLength);
    this.limits = {
      maxRewriteSteps: limits.maxRewriteSteps,
      maxDepth: checked('maxDepth', limits.maxDepth ?? MAX_DEPTH),
      maxExpandedSize: checked(
        'maxExpandedSize',
        limits.maxExpandedSize ?? Math.max(defaults.expandedSize, 2 * text.length),
      ),
    };
  }

  /** Whether a text means the same under both. Its length and expanded size are checked at each use. */
  readsLike(other: Budget): boolean {
    return this.isTrusted === other.isTrusted && this.limits.maxDepth === other.limits.maxDepth;
  }

  /** Refuses what is nested `depth` levels deep, if that is too deep. */
  checkDepth(depth: number, what: string): void {
    if (depth <= Math.min(this.limits.maxDepth, MAX_DEPTH)) return;
    const problem = `${what} nests too deeply${depth > MAX_DEPTH ? ` for the engine, which takes ${MAX_DEPTH} levels` : ''}`;
    throw new LimitError(problem, 'maxDepth', this.limits.maxDepth);
  }

  /** Pays for one use of `value`. */
  spend(value: unknown): Extent {
    const extent = this.#measure(value, 0);
    this.#pay(extent.size, 'The query is too large with every rule and binding expanded');
    return extent;
  }

  /** Checks operands whose size needs no paying for, since the text spells them out or the caller has bound them. */
  inspect(operands: readonly unknown[]): void {
    if (!this.isTrusted) for (const operand of operands) this.#measure(operand, 1);
  }

  /** Says what an instance counts for from now on. */
  assign(instance: object, extent: Extent): void {
    (this.#extents ??= new Map()).set(instance, extent);
  }

  #measure(value: unknown, level: number): Extent {
    if (typeof value === 'string') return { size: 1 + value.length, depth: 0 };
    if (typeof value === 'bigint' && !this.isTrusted && hasTooManyDigits(value)) {
      throw new RangeError(needsTrust(`hold an integer of more than ${MAX_DIGITS} digits`));
    }
    if (!isObject(value)) return ATOM;
    const known = this.#extents?.get(value);
    if (known) return known;
    if (isUint8Array(value)) return { size: 1 + value.length, depth: 0 };
    this.checkDepth(level, 'A value');
    // This is what a cycle finds when it comes round.
    this.assign(value, ATOM);
    const extent = { size: 1, depth: 0 };
    for (const member of membersOf(value)) {
      const { size, depth } = this.#measure(member, level + 1);
      extent.size += size;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    this.assign(value, extent);
    if (level > 0 && !this.isTrusted) this.#payForRivals(value, extent.size);
    return extent;
  }

  /** The engine tells objects with one hash apart by comparing them all, so a list of such would take quadratic time. */
  #payForRivals(value: object, size: number): void {
    const hash = hashValue(value);
    this.#byHash ??= new Map();
    const rivals = this.#byHash.get(hash) ?? [];
    for (const rival of rivals) {
      if (valuesEqual(rival, value)) return;
      this.#pay(size, 'The query has too many operands that differ only deep inside');
    }
    this.#byHash.set(hash, [...rivals, value]);
  }

  #pay(size: number, problem: string): void {
    const { maxExpandedSize } = this.limits;
    if ((this.#spent += size) > maxExpandedSize) throw new LimitError(problem, 'maxExpandedSize', maxExpandedSize);
  }
}

function checked(name: keyof Limits, limit: unknown): number {
  if (typeof limit === 'number' && limit > 0) return limit;
  throw new RangeError(`limits.${name} must be a positive number, but got ${describeValue(limit)}.`);
}

function membersOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || isSet(value) || isMap(value)) return value as Iterable<unknown>;
  return Object.values(value) as unknown[];
}
