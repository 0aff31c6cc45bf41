// An aggregator is made before it meets a cache, so its result type has placeholders, which the cache fills in.
import type { ElementOf, Entry, ValueAt } from '@trl/extractors';

/** Stands, in an aggregator's result, for what the path `P` reads; or for `T`, if the extractor is not a path. */
export interface Extracted<P extends string, T> {
  readonly '~extracted': [P, T];
}

/** Stands, in an aggregator's result, for an element of the collection that `Extracted<P, T>` stands for. */
export interface ExtractedElement<P extends string, T> {
  readonly '~element': [P, T];
}

/** Stands, in an aggregator's result, for the mean of what `Extracted<P, T>` stands for. */
export type Averaged<P extends string, T> = number & { readonly '~averaged': [P, T] };

/** Stands, in an aggregator's result, for an entry of the cache. */
export interface CacheEntry {
  readonly '~entry': true;
}

/** Stands, in an aggregator's result, for an object of the results of the aggregators `A`, by name. */
export interface Combined<A> {
  readonly '~combined': A;
}

/** The result `R` of an aggregator, on a cache of `K`s and `V`s. */
export type Aggregated<K, V, R> =
  R extends Extracted<infer P, infer T>
    ? NonNullable<Read<V, P, T>>
    : R extends ExtractedElement<infer P, infer T>
      ? NonNullable<ElementIn<Read<V, P, T>>>
      : R extends Averaged<infer P, infer T>
        ? Mean<string extends P ? (IsUnknown<T> extends true ? number : T) : Read<V, P, T>>
        : R extends Combined<infer A>
          ? { -readonly [Name in keyof A]: Aggregated<K, V, ResultOf<A[Name]>> }
          : R extends CacheEntry[]
            ? Entry<K, V>[]
            : R extends Extracted<string, unknown>[]
              ? Aggregated<K, V, R[number]>[]
              : R extends Map<infer Group, infer Inner>
                ? Map<Aggregated<K, V, Group>, Aggregated<K, V, Inner>>
                : R;

/** For a function or an extractor object, `P` is inferred as `string`, and `T` is what it gives. */
type Read<V, P extends string, T> = [P] extends [never]
  ? T
  : string extends P
    ? IsUnknown<T> extends true
      ? ValueAt<V, P>
      : T
    : ValueAt<V, P>;

/** From an extractor that gives `unknown`, TypeScript may infer `null`. */
type IsUnknown<T> = unknown extends T ? true : [T] extends [null | undefined] ? true : false;

/** The mean of decimals is one of them. Any other is a number. */
type Mean<T> = 0 extends 1 & T ? number : DecimalOrNumber<T>;

type DecimalOrNumber<T> = T extends number | bigint
  ? number
  : T extends { toExponential(): string }
    ? T
    : T extends null | undefined
      ? never
      : number;

type ResultOf<A> = A extends { finish(state: never): infer R } ? R : never;

/** Being distributive, this is worked out from the constraint where `C` is read from a type parameter. */
type ElementIn<C> = C extends object ? ElementOf<C> : unknown extends C ? unknown : never;
