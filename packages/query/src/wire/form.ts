import {
  ChainedExtractor,
  UniversalExtractor,
  describeValue,
  isObject,
  isPlainObject,
  toExtractor,
  type ExtractorLike,
  type ValueExtractor,
} from '@trl/extractors';
import type { MappableClass } from '@trl/terms';
import type { Budget } from '../budget.js';
import { needsTrust, stepsOf } from '../trust.js';

/** How one class is written as `name(args)`, and read back. */
export interface Form<T extends object = object> {
  readonly name: string;
  readonly type: MappableClass<T>;
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** The arguments come from the text, and only their number has been checked. */
  read(args: unknown[], budget: Budget): object;
  write(instance: T): readonly unknown[];
}

export function form<T extends object>(
  name: string,
  type: MappableClass<T>,
  arity: Form['arity'],
  read: Form<T>['read'],
  write: Form<T>['write'],
): Form {
  return { name, type, arity, read, write };
}

/** The extractor for an argument. One that is not a path was checked when it was read, or was mapped by the caller. */
export function readExtractor(argument: unknown, budget: Budget): ValueExtractor {
  if (typeof argument !== 'string') return toExtractor(argument as ExtractorLike);
  budget.checkDepth(argument.split('.').length, 'A path');
  return withoutMethods(toExtractor(argument), budget);
}

/** `extractor`, unless it calls a method and the text is not trusted. */
export function withoutMethods(extractor: ValueExtractor, budget: Budget): ValueExtractor {
  if (budget.isTrusted) return extractor;
  const call = stepsOf(extractor).find((step) => step instanceof UniversalExtractor && step.property === null);
  if (!call) return extractor;
  throw new TypeError(needsTrust(`call the method ${describeValue((call as UniversalExtractor).name)}`));
}

/** The path that says the same as `extractor`, or else the extractor itself. */
export function writeExtractor(extractor: ValueExtractor<never>): unknown {
  const steps = extractor.constructor === ChainedExtractor ? (extractor as ChainedExtractor).extractors : [extractor];
  return steps.every(isStepOfPath) ? steps.map((step) => step.name).join('.') : extractor;
}

function isStepOfPath(step: ValueExtractor<never>): step is UniversalExtractor {
  if (step.constructor !== UniversalExtractor) return false;
  const { name, args, target } = step as UniversalExtractor;
  if (target === 1) return false;
  return name !== '' && !name.includes('.') && args.length === 0 && !hasLiteralBrackets(step as UniversalExtractor);
}

/** Whether it reads a property whose name ends in `()`, as CohQL's backticks can ask for. */
export function hasLiteralBrackets({ name, property }: UniversalExtractor): boolean {
  return property === name && name.endsWith('()');
}

/** The members of an `object<…>(…)` argument, which may have no others than `names`. */
export function readMembers<Name extends string>(value: unknown, ...names: Name[]): Partial<Record<Name, unknown>> {
  if (isObject(value) && isPlainObject(value) && Object.keys(value).every((key) => names.includes(key as Name))) {
    return value as Partial<Record<Name, unknown>>;
  }
  throw new TypeError(`Expected an object with no members but ${names.join(', ')}; got ${describeValue(value)}`);
}

/** An object of those members that have a value. */
export function writeMembers(members: Record<string, unknown>): object {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value != null));
}

/** More arguments than this go in one list, since a call can take only so many. */
const MAX_ARGUMENTS = 10_000;

/** The parts of a term that takes them as its arguments, or as one list. */
export function readParts(args: readonly unknown[]): readonly unknown[] {
  return args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
}

export function writeParts(parts: readonly unknown[]): readonly unknown[] {
  return parts.length > MAX_ARGUMENTS ? [parts] : parts;
}
