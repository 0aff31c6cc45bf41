import type { Entry } from '../entry.js';
import type { Fields } from '../values/kind.js';
import { isMap, isObjectPrototype } from '../values/realms.js';
import {
  callSignature,
  checkName,
  describeCall,
  isAccessorName,
  ownArguments,
  propertyOfAccessor,
  propertySignature,
  quoteName,
  targetSignature,
  type Target,
} from './names.js';
import { ValueExtractor } from './value-extractor.js';

/**
 * Reads a property or calls a method. `'age'` is the field or getter, else `getAge()`, else `isAge()`; in a Map it is
 * the key. `'getAge()'` and `'isAge()'` mean `'age'`. Any other name that ends in `()` calls that method.
 * `'getAge'` and `'isAge'` are the field of that name, else the method.
 */
export class UniversalExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** The name as given. A dot is part of it. */
  readonly name: string;
  /** The arguments of the method. */
  readonly args: readonly unknown[];
  /** 1 if the entry's key is read, and 0 if its value is. */
  readonly target: Target;
  /** @internal The property of the value that is read, or null if a method is called or the key is read. */
  readonly property: string | null;
  /** @internal The methods to try, in order. */
  readonly methods: readonly string[];
  readonly #property: string | null;

  constructor(name: string, args?: readonly unknown[] | null, target?: Target);
  /** @internal With `isLiteral`, the name is a property's even if it ends in `()`. */
  constructor(name: string, args: readonly unknown[] | null, isLiteral: boolean);
  constructor(name: string, args?: readonly unknown[] | null, targetOrIsLiteral: Target | boolean = 0) {
    const isLiteral = targetOrIsLiteral === true;
    const target = typeof targetOrIsLiteral === 'boolean' ? 0 : targetOrIsLiteral;
    const from = targetSignature(target);
    checkName(name, 'a property or method');
    const ownArgs = ownArguments(args);
    const method = name.endsWith('()') && !isLiteral ? name.slice(0, -2) : null;
    if (method === null && ownArgs.length > 0) {
      throw new TypeError(`Only a method takes arguments: write ${JSON.stringify(`${name}()`)}.`);
    }
    const isAccessor = method !== null && ownArgs.length === 0 && isAccessorName(method);
    const property = method === null ? name : isAccessor ? propertyOfAccessor(method)! : null;
    const step = property === null ? callSignature(method!, ownArgs.length) : propertySignature(property);
    super(property ?? (ownArgs.length > 0 ? null : name), from + step, ownArgs);
    this.name = name;
    this.args = ownArgs;
    this.target = target;
    this.#property = property;
    this.property = target === 1 ? null : property;
    this.methods = property === null ? [method!] : accessorsOf(property);
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    if (target == null) return null;
    const property = this.#property;
    if (property === null) return (call(target, (target as Fields)[this.methods[0]], this.args) ?? null) as T | null;
    let value = isMap(target) ? target.get(property) : ownOrInherited(target, property);
    if (value === undefined || typeof value === 'function') value = fromAccessor(target, this.methods);
    return value === undefined || typeof value === 'function' ? null : (value as T);
  }

  override extractFromEntry(entry: Entry<unknown, V>): T | null {
    return this.extract(this.target === 1 ? (entry.key as V) : entry.value);
  }

  toString(): string {
    const step = this.#property === null ? describeCall(this.methods[0], this.args) : quoteName(this.#property);
    return this.target === 1 ? `key().${step}` : step;
  }
}

function fromAccessor(target: unknown, accessors: readonly string[]): unknown {
  for (const name of accessors) {
    const accessor = ownOrInherited(target, name);
    if (typeof accessor === 'function') return call(target, accessor, []);
  }
  return undefined;
}

function accessorsOf(property: string): string[] {
  const suffix = property.charAt(0).toUpperCase() + property.slice(1);
  if (suffix === '') return [];
  return [`get${suffix}`, `is${suffix}`, ...(isAccessorName(property) ? [property] : [])];
}

function call(target: unknown, method: unknown, args: readonly unknown[]): unknown {
  return typeof method === 'function' ? Reflect.apply(method, target, args) : undefined;
}

/** `target[name]`, unless that comes from `Object.prototype`. */
function ownOrInherited(target: unknown, name: string): unknown {
  const value = (target as Fields)[name];
  if (value === undefined || !(name in Object.prototype)) return value;
  let owner = Object(target) as object | null;
  while (owner !== null && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as object | null;
  return owner !== null && isObjectPrototype(owner) ? undefined : value;
}
