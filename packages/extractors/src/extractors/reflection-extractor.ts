import type { Entry } from '../entry.js';
import { describeValue } from '../values/describe.js';
import type { Fields } from '../values/kind.js';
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

/** Calls exactly one method. A target that lacks it is an error. */
export class ReflectionExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** The method's name, without brackets. */
  readonly method: string;
  /** The arguments of the method. */
  readonly args: readonly unknown[];
  /** 1 if the method is that of the entry's key, and 0 if it is the value's. */
  readonly target: Target;

  constructor(method: string, args?: readonly unknown[] | null, target: Target = 0) {
    checkName(method, 'a method');
    const name = method.replace(/\(\)$/, '');
    const ownArgs = ownArguments(args);
    const property = ownArgs.length === 0 ? propertyOfAccessor(name) : undefined;
    const from = targetSignature(target);
    const step = property === undefined ? callSignature(name, ownArgs.length) : propertySignature(property);
    super(property ?? (ownArgs.length > 0 ? null : `${name}()`), from + step, ownArgs);
    this.method = name;
    this.args = ownArgs;
    this.target = target;
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    if (target == null) return null;
    const method = (target as Fields)[this.method];
    if (typeof method !== 'function') {
      throw new TypeError(`There is no method ${describeValue(this.method)} on ${describeValue(target)}.`);
    }
    return (Reflect.apply(method, target, this.args) ?? null) as T | null;
  }

  override extractFromEntry(entry: Entry<unknown, V>): T | null {
    return this.extract(this.target === 1 ? (entry.key as V) : entry.value);
  }

  toString(): string {
    return (this.target === 1 ? 'key().' : '') + this.#describeCall();
  }

  #describeCall(): string {
    const property = this.args.length === 0 ? propertyOfAccessor(this.method) : undefined;
    if (property === undefined) return describeCall(this.method, this.args);
    // CohQL finds `getFoo` under the name `foo`, but has no way to reach `getfoo`.
    return isAccessorName(this.method) ? quoteName(property) : `<${this.method}()>`;
  }
}
