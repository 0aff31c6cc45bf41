// Compile-time checking of paths and operands. A filter, order or aggregator carries the union of what it needs of a
// value in its type; a cache accepts it if its value type offers all of that.
import type { Bound, Decimal, ElementOf, Instant, Operand } from './operand-types.js';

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
    ? PathUse<P, Whole<P, O>, Whole<P, B>, P extends Each<string, infer Inner> ? EachNeed<Inner, E> : Known<E>>
    : never;

/** The array that `Extractors.each` gives is not the one at its path, so it is not checked against that. */
type Whole<P, T> = P extends Each<string, string> ? never : Known<T>;

type EachNeed<Inner extends string, E> = Elements<unknown, Need<Inner, Exclude<E, AnyElements>>>;

/** Stands, as what a collection is said to contain, for elements that are read as `V`s and have the paths `N`. */
export type Elements<in V, out N> = { readonly '~reads': (element: V) => void; readonly '~needs': N };

/** What elements of type `E` offer. Being an interface, it costs nothing until a filter looks inside the collection. */
export interface OfferedElements<E> {
  readonly '~reads': (element: E) => void;
  readonly '~needs': Offers<E>;
}

type AnyElements = Elements<never, unknown>;

/** The need for a collection at `P`, whose elements are read as `E`s and have the paths `N`. */
export type NeedInElements<P extends string, E, N> = Need<P, never, never, Elements<NotInferred<E>, N>>;

/** `NoInfer`, which compilers before 5.4 lack. */
type NotInferred<T> = [T][T extends unknown ? 0 : never];

/** Stands, in types alone, for reading the path `Inner` from each element at the path `List`. */
export type EachPath<List extends string, Inner extends string> = string extends List
  ? string
  : List extends Each<string, string>
    ? string
    : List & Each<List, Inner>;

/** What marks an `EachPath`. */
export type Each<List extends string, Inner extends string> = { readonly '~each': readonly [List, Inner] };

/** Every path of `V`, with the operands that suit it. */
export type Offers<V> = GenericOffers<V> | Survey<V>['offers'];

/** The dotted paths of `V`. Past five levels, or where a type repeats, any continuation is accepted. */
export type Path<V> = V extends unknown ? PathOf<Members<V, '', [], never>> : never;

/** `P` if it is a path of `V` or only known as `string`; otherwise the paths that `V` has. */
export type CheckedPath<V, P extends string> = string extends P ? P : [P] extends [AnyPath<V>] ? P : AnyPath<V>;

type AnyPath<V> = Path<V> | Survey<V>['paths'] | WhileGeneric<V, keyof V & string>;

/**
 * TypeScript assigns nothing to a conditional type over a type parameter, but checks a property of one against the
 * parameter's constraint. Read through this, a `V` that is a type parameter has what its constraint has.
 */
type Survey<V> = V extends unknown ? { offers: Members<V, '', [], never>; paths: Path<V> } : never;

/** For generic code, in which the path is a `Path<V>` or a `keyof V`. */
type GenericOffers<V> =
  | PathUse<WhileGeneric<V, Path<V>>, WhileGeneric<V>, WhileGeneric<V>, WhileGeneric<V>>
  | PathUse<WhileGeneric<V, keyof V>, AnyField<V>, AnyField<V>, WhileGeneric<V, AnyElements>>;

type AnyField<V> = WhileGeneric<V, V[keyof V]>;

/** Accepts a `T` while `V` is a type parameter, since either branch may then hold. Once `V` is known, it is `never`. */
type WhileGeneric<V, T = unknown> = T & ([V] extends [unknown] ? { any: never } : { any: unknown })['any'];

type PathOf<O> = O extends { readonly path: infer P extends string } ? P : never;

type Known<T> = unknown extends T ? never : T;

type Unchecked<Prefix extends string> = PathUse<`${Prefix}${string}`, unknown, unknown, unknown>;

type Members<V, Prefix extends string, Depth extends 0[], Seen> = unknown extends V
  ? Unchecked<Prefix>
  : V extends string
    ? Offer<`${Prefix}length`, number>
    : V extends Date | Instant | Decimal | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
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
    ? [BeanName<Name>] extends [never]
      ? Call<`${Prefix}${Name}()`, R, Depth, Seen>
      : Member<`${Prefix}${`${Name}()` | Name | BeanName<Name>}`, R, Depth, Seen>
    : Member<`${Prefix}${Name}`, T, Depth, Seen>;

/** Following methods into what has more methods would list every chain of calls: thousands, for a date library. */
type Call<P extends string, R, Depth extends 0[], Seen> =
  true extends HasMethods<R> ? Offer<P, R> | Unchecked<`${P}.`> : Member<P, R, Depth, Seen>;

type HasMethods<T> = T extends readonly (infer E)[] ? IsFunction<FieldsOf<E>> : IsFunction<FieldsOf<T>>;

type FieldsOf<T> = T extends object ? T[keyof T] : never;

type IsFunction<T> = T extends (...args: never[]) => unknown ? true : false;

/** The property that a method such as `getAge` or `isAdult` stands for. */
export type BeanName<Method> = Method extends `${'get' | 'is'}${infer Name}`
  ? Name extends Uncapitalize<Name>
    ? never
    : Uncapitalize<Name>
  : never;

type Member<P extends string, T, Depth extends 0[], Seen> = Offer<P, T> | Members<T, `${P}.`, [...Depth, 0], Seen>;

type Offer<P extends string, T> = unknown extends T
  ? PathUse<P, unknown, unknown, unknown>
  : PathUse<P, Operand<T> | Null, Bound<T> | Null, Contents<ElementOf<T>> | Null>;

type Contents<E> = [E] extends [never] ? never : Operand<E> | OfferedElements<E>;

type Null = null | undefined;
