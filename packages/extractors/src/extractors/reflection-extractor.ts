import { describeValue } from '../values/describe.js';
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

/** Calls exactly one method. A target that lacks it is an error. */
export class ReflectionExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** The method's name, without brackets. */
  readonly method: string;
  /** The arguments of the method. */
  readonly args: readonly unknown[];

  constructor(method: string, args?: readonly unknown[] | null) {
    checkName(method, 'a method');
    const name = method.replace(/\(\)$/, '');
    const ownArgs = ownArguments(args);
    const property = ownArgs.length === 0 ? propertyOfAccessor(name) : undefined;
    if (property !== undefined) super(property, propertySignature(property));
    else super(ownArgs.length > 0 ? null : `${name}()`, callSignature(name, ownArgs.length), ownArgs);
    this.method = name;
    this.args = ownArgs;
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

  toString(): string {
    const property = this.args.length === 0 ? propertyOfAccessor(this.method) : undefined;
    if (property === undefined) return describeCall(this.method, this.args);
    // CohQL finds `getFoo` under the name `foo`, but has no way to reach `getfoo`.
    return /^(?:get|is)\p{Lu}/u.test(this.method) ? quoteName(property) : `<${this.method}()>`;
  }
}
