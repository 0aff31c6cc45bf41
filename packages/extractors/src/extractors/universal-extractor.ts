import type { Fields } from '../values/kind.js';
import {
  callSignature,
  checkName,
  describeCall,
  ownArguments,
  propertyOfAccessor,
  propertySignature,
  quoteName,
} from './names.js';
import { ValueExtractor } from './value-extractor.js';
import { isMap, isObjectPrototype } from '../values/realms.js';

/**
 * Reads a property or calls a method. `'age'` is the field or getter, else `getAge()`, else `isAge()`; in a Map it is
 * the key. `'getAge()'` and `'isAge()'` mean `'age'`. Any other name that ends in `()` calls that method.
 */
export class UniversalExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** The name as given. A dot is part of it. */
  readonly name: string;
  /** The arguments of the method. */
  readonly args: readonly unknown[];
  /** @internal The property that is read, or null if a method is called. */
  readonly property: string | null;
  /** @internal The methods to try, in order. */
  readonly methods: readonly string[];

  constructor(name: string, args?: readonly unknown[] | null);
  /** @internal With `isLiteral`, the name is a property's even if it ends in `()`. */
  constructor(name: string, args: readonly unknown[] | null, isLiteral: boolean);
  constructor(name: string, args?: readonly unknown[] | null, isLiteral = false) {
    checkName(name, 'a property or method');
    const ownArgs = ownArguments(args);
    const method = name.endsWith('()') && !isLiteral ? name.slice(0, -2) : null;
    if (method === null && ownArgs.length > 0) {
      throw new TypeError(`Only a method takes arguments: write ${JSON.stringify(`${name}()`)}.`);
    }
    const isAccessor = method !== null && ownArgs.length === 0 && /^(?:get|is)\p{Lu}/u.test(method);
    const property = method === null ? name : isAccessor ? propertyOfAccessor(method)! : null;
    if (property === null) super(ownArgs.length > 0 ? null : name, callSignature(method!, ownArgs.length), ownArgs);
    else super(property, propertySignature(property));
    this.name = name;
    this.args = ownArgs;
    this.property = property;
    this.methods = property === null ? [method!] : accessorsOf(property);
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    if (target == null) return null;
    const property = this.property;
    if (property === null) return (call(target, (target as Fields)[this.methods[0]], this.args) ?? null) as T | null;
    let value = isMap(target) ? target.get(property) : ownOrInherited(target, property);
    if (value === undefined || typeof value === 'function') value = fromAccessor(target, this.methods);
    return value === undefined || typeof value === 'function' ? null : (value as T);
  }

  toString(): string {
    return this.property === null ? describeCall(this.methods[0], this.args) : quoteName(this.property);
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
  return suffix === '' ? [] : [`get${suffix}`, `is${suffix}`];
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
