import type { Entry } from '../entry.js';
import { printable } from '../values/describe.js';
import { argumentsAlike } from './names.js';

/** What stands for an extractor: an extractor, a dotted path such as `'address.city'`, or a function of the value. */
export type ExtractorLike<V = never, P extends string = string, T = unknown> =
  P | ValueExtractor<V, T> | ValueExtractor<V, T, P> | ((value: V) => T);

interface Combinators {
  chain(first: ExtractorLike, second: ExtractorLike): ValueExtractor;
  fromKey(extractor: ValueExtractor<never>): ValueExtractor;
}

/** @internal The subclasses that the methods below build. They extend this class, so `extractors.ts` hands them in. */
export const combinators = {} as Combinators;

/** Reads a `T` out of a `V`. Extractors are immutable. */
export abstract class ValueExtractor<in V = unknown, out T = unknown, out P extends string = string> {
  /** Tells the compiler the path that is read, where it knows one. It never exists at run time. */
  declare readonly '~reading'?: P;
  /** The name of what is read, the same for `age`, `getAge()` and `isAge()`; null when it has none. */
  readonly canonicalName: string | null;
  /** @internal The same for equal extractors, and different for others unless only their arguments differ. */
  readonly signature: string;
  /** @internal The arguments of every method that is called. */
  readonly callArguments: readonly unknown[];

  /** @internal */
  constructor(canonicalName: string | null, signature: string, callArguments: readonly unknown[] = []) {
    this.canonicalName = canonicalName;
    this.signature = signature;
    this.callArguments = callArguments;
  }

  /** Reads from `target`. A null target, and anything missing, give null. */
  abstract extract(target: V | null | undefined): T | null;

  /** The extractor as a CohQL path, or in angle brackets where there is none. */
  abstract toString(): string;

  /** Reads from the entry's value, or from its key if this is a key extractor. */
  extractFromEntry(entry: Entry<unknown, V>): T | null {
    return this.extract(entry.value);
  }

  /** An extractor that applies `next` to what this one reads. */
  andThen<U = unknown>(next: ExtractorLike<NonNullable<T>, string, U>): ValueExtractor<V, U> {
    return combinators.chain(this, next) as ValueExtractor<V, U>;
  }

  /** An extractor that applies this one to what `before` reads. */
  compose<U = unknown>(before: ExtractorLike<U>): ValueExtractor<U, T> {
    return combinators.chain(before, this) as ValueExtractor<U, T>;
  }

  /** An extractor that applies this one to the entry's key. */
  fromKey(): ValueExtractor<unknown, T> {
    return combinators.fromKey(this) as ValueExtractor<unknown, T>;
  }

  /** Whether `other` reads the same thing from the same target. Equal extractors share an index. */
  equals(other: unknown): boolean {
    if (this === other) return true;
    if (!(other instanceof ValueExtractor) || this.signature !== other.signature) return false;
    return this.callArguments.length === 0 || argumentsAlike(this.callArguments, other.callArguments);
  }

  /** @internal Whether an array that this gives is one value, and not a collection of values. */
  get givesTuple(): boolean {
    return false;
  }

  /** @internal What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return printable(this.toString());
  }
}
