import type { ElementOf } from './operand-types.js';
import type { BeanName, Each } from './paths.js';

/** The type that the dotted path `P` reads from a `V`, or `unknown` where that cannot be told. */
export type ValueAt<V, P extends string> =
  P extends Each<infer List, infer Inner>
    ? EachAt<ElementOf<ValueAt<V, List>>, Inner>
    : P extends `${infer First}.${infer Rest}`
      ? ValueAt<ValueAt<V, First>, Rest>
      : FieldOf<V, P, V>;

type EachAt<E, Inner extends string> = [Inner] extends [never] ? unknown[] : ValueAt<E, Inner>[];

/** A member of a union that lacks the field adds nothing, as long as another member has it. */
type FieldOf<V, Name extends string, Union> = V extends unknown
  ? Step<V, Name> extends [infer T]
    ? T
    : Step<Union, Name> extends []
      ? unknown
      : never
  : never;

/** What `Name` reads, in a tuple that is empty if it reads nothing. */
type Step<V, Name extends string> = V extends unknown
  ? Name extends keyof V
    ? [Result<V[Name]>]
    : V extends ReadonlyMap<unknown, infer T>
      ? [T]
      : Name extends `${infer Index extends number}`
        ? Index extends keyof V
          ? [V[Index]]
          : []
        : Called<V, MethodFor<keyof V, Name>>
  : never;

type MethodFor<Key, Name> = Key extends string ? (Name extends `${Key}()` | BeanName<Key> ? Key : never) : never;

type Called<V, Key> = [Key] extends [never] ? [] : [Result<V[Key & keyof V]>];

type Result<T> = 0 extends 1 & T ? T : T extends (...args: never[]) => infer R ? R : T;
