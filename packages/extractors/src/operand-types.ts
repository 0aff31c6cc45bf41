// Which operands the compiler lets a field be compared with. It knows decimals and instants by their shape, as the
// engine does.

/** An instance that counts as a number. */
export type Decimal =
  | { toExponential(): string; cmp(other: never): unknown }
  | { toExponential(): string; comparedTo(other: never): unknown }
  | { toBigInt(): bigint; compare(other: never): unknown };

/** An instance that counts as a Date. */
export type Instant =
  { toDate(): Date; valueOf(): unknown } | { toJSDate(): Date } | { readonly epochMilliseconds: number };

type AnyNumber = number | bigint | Decimal;

/** What a `T` may equal. Operands are inferred as constants, so they are read-only. */
export type Operand<T> = T extends number | bigint
  ? number extends T
    ? AnyNumber
    : bigint extends T
      ? AnyNumber
      : T
  : T extends Decimal
    ? AnyNumber
    : T extends Date | Instant
      ? Date | Instant
      : T extends ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ((...args: never[]) => unknown)
        ? T
        : T extends readonly (infer E)[]
          ? readonly Operand<E>[]
          : T extends object
            ? { readonly [K in keyof T]: Operand<T[K]> }
            : T;

/** What a `T` may be ordered against: also a string or number that it can never equal. */
export type Bound<T> = T extends string ? string : T extends number | bigint ? AnyNumber : Operand<T>;

/** The elements of an array or Set. */
export type ElementOf<T> = T extends readonly (infer E)[] | ReadonlySet<infer E> ? E : never;
