import { cite, SerializationError } from '../errors.js';
import { isIdentifier } from '../syntax/spelling.js';
import { isBuiltInName } from './built-ins.js';

/** Any class, whatever its constructor takes and even if that is private. */
export interface MappableClass<Instance> {
  readonly name: string;
  readonly prototype: Instance;
}

/** How a class is written as `name(args)` and read back. A class with either function refuses members. */
export interface TypeConversion<Instance> {
  /** Makes an instance from the arguments, which come from the text unchecked. Default: the constructor. */
  construct?(...args: unknown[]): Instance;
  /** The arguments that make this instance again. */
  deconstruct?(instance: Instance): readonly unknown[];
}

/** @internal */
export interface TypeMapping {
  readonly name: string;
  readonly type: MappableClass<object>;
  readonly conversion: TypeConversion<object>;
}

/** A Map takes -0 for 0, and `Object.is` does not. */
const NEGATIVE_ZERO = Symbol('-0');
const constantKey = (value: unknown): unknown => (Object.is(value, -0) ? NEGATIVE_ZERO : value);

/** The classes and constants that names in TRL text stand for. Only these classes are ever constructed. */
export class NameAndTypeMappings {
  readonly #types = new Map<string, TypeMapping>();
  readonly #typesByPrototype = new Map<unknown, TypeMapping>();
  readonly #constants = new Map<string, unknown>();
  readonly #constantNames = new Map<unknown, string>();

  /**
   * Maps a name to a class, but not to its subclasses. A class may have several names, each with its own conversion:
   * all are read, and the first is written.
   */
  mapType<Instance extends object>(
    name: string,
    type: MappableClass<Instance>,
    conversion: TypeConversion<Instance> = {},
  ): this {
    this.#checkFree(name);
    if (typeof type !== 'function' || !(type as MappableClass<Instance>).prototype) {
      throw new SerializationError(`${cite(name)} can only be mapped to a class; use mapConstant for a value`);
    }
    if (type === Object || type === Array) throw new SerializationError('Object and Array cannot be mapped');
    const mapping: TypeMapping = { name, type, conversion };
    this.#types.set(name, mapping);
    if (!this.#typesByPrototype.has(mapping.type.prototype))
      this.#typesByPrototype.set(mapping.type.prototype, mapping);
    return this;
  }

  /** Maps an identifier to a value, both ways. Values are matched by `Object.is`. */
  mapConstant(name: string, value: unknown): this {
    this.#checkFree(name);
    this.#constants.set(name, value);
    if (!this.#constantNames.has(constantKey(value))) this.#constantNames.set(constantKey(value), name);
    return this;
  }

  /** Adds all of another's mappings, or none if a name is mapped in both. On a new instance, this makes a copy. */
  include(other: NameAndTypeMappings): this {
    for (const name of [...other.#types.keys(), ...other.#constants.keys()]) this.#checkFree(name);
    for (const { name, type, conversion } of other.#types.values()) this.mapType(name, type, conversion);
    for (const [name, value] of other.#constants) this.mapConstant(name, value);
    return this;
  }

  /** Whether a name is mapped, to a class or to a constant. */
  has(name: string): boolean {
    return this.#types.has(name) || this.#constants.has(name);
  }

  /** The name that instances of exactly this class are written under. */
  nameOf(type: MappableClass<unknown>): string | undefined {
    return this.#typesByPrototype.get(type.prototype)?.name;
  }

  /** @internal */
  get constants(): ReadonlyMap<string, unknown> {
    return this.#constants;
  }

  /** @internal */
  nameOfConstant(value: unknown): string | undefined {
    return this.#constantNames.size > 0 ? this.#constantNames.get(constantKey(value)) : undefined;
  }

  /** @internal */
  typeNamed(name: string): TypeMapping | undefined {
    return this.#types.get(name);
  }

  /** @internal */
  typeWithPrototype(prototype: unknown): TypeMapping | undefined {
    return this.#typesByPrototype.get(prototype);
  }

  #checkFree(name: string): void {
    const refuse = (reason: string): never => {
      throw new SerializationError(`The name ${cite(String(name))} cannot be mapped: it is ${reason}`);
    };
    if (!isIdentifier(name)) refuse('not an identifier');
    if (isBuiltInName(name)) refuse('built in');
    if (this.has(name)) refuse('already mapped');
  }
}

const NO_MAPPINGS = new NameAndTypeMappings();

/** @internal The option `mappings`, checked, or an empty one. */
export function mappingsOf(options: { readonly mappings?: NameAndTypeMappings }): NameAndTypeMappings {
  const mappings = options.mappings ?? NO_MAPPINGS;
  if (mappings instanceof NameAndTypeMappings) return mappings;
  throw new TypeError('The option mappings must be a NameAndTypeMappings');
}
