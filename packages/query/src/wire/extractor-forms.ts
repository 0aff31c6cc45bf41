import {
  ChainedExtractor,
  ConditionalExtractor,
  EachExtractor,
  FunctionExtractor,
  IdentityExtractor,
  KeyExtractor,
  MultiExtractor,
  ReflectionExtractor,
  UniversalExtractor,
  describeValue,
  type Condition,
  type ValueExtractor,
} from '@trl/extractors';
import type { Budget } from '../budget.js';
import {
  form,
  hasLiteralBrackets,
  readExtractor,
  readParts,
  withoutMethods,
  writeExtractor,
  writeParts,
  type Form,
} from './form.js';

/** The target of an extractor that reads the key. */
const KEY = 1;

export const EXTRACTOR_FORMS: readonly Form[] = [
  form(
    'extract',
    FunctionExtractor,
    [1, 1],
    ([path], budget) => readExtractor(path, budget),
    (extractor) => [extractor.read],
  ),
  form(
    'identity',
    IdentityExtractor,
    [0, 0],
    () => new IdentityExtractor(),
    () => [],
  ),
  form(
    'key',
    KeyExtractor,
    [0, 1],
    ([path], budget) => new KeyExtractor(path == null ? null : readExtractor(path, budget)),
    ({ extractor }) => (extractor instanceof IdentityExtractor ? [] : [writeExtractor(extractor)]),
  ),
  form(
    'chained',
    ChainedExtractor,
    [1, Infinity],
    (args, budget) => new ChainedExtractor(readAll(args, budget)),
    writeAll,
  ),
  form('multi', MultiExtractor, [1, Infinity], (args, budget) => new MultiExtractor(readAll(args, budget)), writeAll),
  form<EachExtractor>(
    'each',
    EachExtractor,
    [2, 2],
    ([collection, path], budget) => new EachExtractor(readExtractor(collection, budget), readExtractor(path, budget)),
    ({ collection, extractor }) => [writeExtractor(collection), writeExtractor(extractor)],
  ),
  form<ConditionalExtractor>(
    'conditional',
    ConditionalExtractor,
    [2, 2],
    ([filter, path], budget) => new ConditionalExtractor(filter as Condition, readExtractor(path, budget)),
    ({ filter, extractor }) => [filter, writeExtractor(extractor)],
  ),
  form('universal', UniversalExtractor, [1, 3], readUniversal, (extractor) =>
    hasLiteralBrackets(extractor) ? [extractor.name, [], true] : writeCall(extractor.name, extractor),
  ),
  form('reflection', ReflectionExtractor, [1, 3], readReflection, (call) => writeCall(call.method, call)),
];

function readAll(args: unknown[], budget: Budget): ValueExtractor[] {
  return readParts(args).map((part) => readExtractor(part, budget));
}

function writeAll({ extractors }: ChainedExtractor | MultiExtractor): readonly unknown[] {
  return writeParts(extractors.map(writeExtractor));
}

function readUniversal([name, args, isLiteral = false]: unknown[], budget: Budget): ValueExtractor {
  if (isLiteral === KEY) return readUniversal([name, args], budget).fromKey();
  if (typeof isLiteral !== 'boolean')
    throw new TypeError(`Expected true or false, but got ${describeValue(isLiteral)}`);
  return withoutMethods(new UniversalExtractor(name as string, readArguments(args), isLiteral), budget);
}

/** Untrusted text may name a bean accessor. It gets the equal extractor that reads the property, and never throws. */
function readReflection([method, args, target]: unknown[], budget: Budget): ValueExtractor {
  if (target === KEY) return readReflection([method, args], budget).fromKey();
  if (target !== undefined) throw new TypeError(`Expected the target 1, but got ${describeValue(target)}`);
  const call = new ReflectionExtractor(method as string, readArguments(args));
  return budget.isTrusted ? call : withoutMethods(new UniversalExtractor(`${call.method}()`, call.args), budget);
}

function readArguments(args: unknown): unknown[] {
  if (args == null || Array.isArray(args)) return (args ?? []) as unknown[];
  throw new TypeError(`Expected a list of arguments, but got ${describeValue(args)}`);
}

function writeCall(name: string, { args, target }: UniversalExtractor | ReflectionExtractor): unknown[] {
  if (target === KEY) return [name, [...args], KEY];
  return args.length === 0 ? [name] : [name, args];
}
