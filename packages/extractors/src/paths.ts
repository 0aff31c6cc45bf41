// Compile-time checking of paths and operands. A filter, order or aggregator carries the union of what it needs of a
// value in its type; a cache accepts it if its value type offers all of that.

/** Carries `N` in a type; in a tuple, or `never` would be inferred as `undefined`. It never exists at run time. */
export interface Needing<N> {
  readonly '~needs'?: readonly [N];
}

/** A path, with the types of what it is equal to (`O`), ordered against (`B`) and said to contain (`E`). */
export interface PathUse<P, O, B, E> {
  readonly path: P;
  readonly operand: O;
  readonly bound: B;
  readonly element: E;
}

/** The need for path `P` with these operands. Nothing is needed for a path that is only known as `string`. */
export type Need<P extends string, O = never, B = never, E = never> = string extends P
  ? never
  : P extends string
    ? PathUse<P, Known<O>, Known<B>, Known<E>>
    : never;

/** Every path of `V`, with the operands that suit it. */
export type Offers<V> = Members<V, '', [], never>;

/** `P` if it is a path of `V` or only known as `string`; otherwise the paths that `V` has. */
export type CheckedPath<V, P extends string> = string extends P ? P : P extends Path<V> ? P : Path<V>;

/** The dotted paths of `V`. Past five levels, or where a type repeats, any continuation is accepted. */
export type Path<V> =
  Offers<V> extends infer O ? (O extends { readonly path: infer P extends string } ? P : never) : never;

/** The type that the dotted path `P` reads from a `V`, or `unknown` where that cannot be told. */
export type ValueAt<V, P extends string> = P extends `${infer First}.${infer Rest}`
  ? ValueAt<ValueAt<V, First>, Rest>
  : P extends keyof NonNullable<V>
    ? NonNullable<V>[P]
    : unknown;

type Known<T> = unknown extends T ? never : T;

type Unchecked<Prefix extends string> = PathUse<`${Prefix}${string}`, unknown, unknown, unknown>;

type Members<V, Prefix extends string, Depth extends 0[], Seen> = unknown extends V
  ? Unchecked<Prefix>
  : V extends string
    ? Offer<`${Prefix}length`, number>
    : V extends Date | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
      ? Unchecked<Prefix>
      : V extends object
        ? IsFarEnough<V, Depth, Seen> extends true
          ? Unchecked<Prefix>
          : V extends readonly (infer E)[]
            ? Offer<`${Prefix}length`, number> | Member<`${Prefix}${number}`, E, Depth, Seen | V>
            : { [K in keyof V & (string | number)]: Field<`${K}`, V[K], Prefix, Depth, Seen | V> }[keyof V &
                (string | number)]
        : never;

type IsFarEnough<V, Depth extends 0[], Seen> = [keyof V] extends [never]
  ? true
  : Depth['length'] extends 5
    ? true
    : Depth['length'] extends 0 | 1
      ? false
      : [V] extends [Seen]
        ? true
        : false;

type Field<Name extends string, T, Prefix extends string, Depth extends 0[], Seen> = 0 extends 1 & T
  ? Member<`${Prefix}${Name}`, unknown, Depth, Seen>
  : NonNullable<T> extends (...args: never[]) => infer R
    ? Member<`${Prefix}${`${Name}()` | BeanName<Name>}`, R, Depth, Seen>
    : Member<`${Prefix}${Name}`, T, Depth, Seen>;

type BeanName<Method extends string> = Method extends `${'get' | 'is'}${infer Name}`
  ? Name extends Uncapitalize<Name>
    ? never
    : Uncapitalize<Name>
  : never;

type Member<P extends string, T, Depth extends 0[], Seen> = Offer<P, T> | Members<T, `${P}.`, [...Depth, 0], Seen>;

type Offer<P extends string, T> = unknown extends T
  ? PathUse<P, unknown, unknown, unknown>
  : PathUse<P, Operand<T> | Null, Widened<T> | Null, Operand<ElementOf<T>> | Null>;

type Null = null | undefined;

type ElementOf<T> = T extends readonly (infer E)[] | ReadonlySet<infer E> ? E : never;

/** Operands are inferred as constants, so they are read-only; and a number may equal a bigint. */
type Operand<T> = T extends number | bigint
  ? number extends T
    ? number | bigint
    : bigint extends T
      ? number | bigint
      : T
  : T extends Date | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ((...args: never[]) => unknown)
    ? T
    : T extends readonly (infer E)[]
      ? readonly Operand<E>[]
      : T extends object
        ? { readonly [K in keyof T]: Operand<T[K]> }
        : T;

type Widened<T> = T extends string ? string : T extends number | bigint ? number | bigint : Operand<T>;
