export type { Entry } from './entry.js';
export { ChainedExtractor } from './extractors/chained-extractor.js';
export { ConditionalExtractor, type Condition } from './extractors/conditional-extractor.js';
export { EachExtractor } from './extractors/each-extractor.js';
export { Extractors } from './extractors/extractors.js';
export { IdentityExtractor } from './extractors/identity-extractor.js';
export { KeyExtractor } from './extractors/key-extractor.js';
export { MultiExtractor } from './extractors/multi-extractor.js';
export { ReflectionExtractor } from './extractors/reflection-extractor.js';
export { UniversalExtractor } from './extractors/universal-extractor.js';
export type { ExtractorLike, ValueExtractor } from './extractors/value-extractor.js';
export { orderBy, type Direction, type Order, type OrderLike, type SortCriterion } from './order.js';
export type { ElementOf } from './operand-types.js';
export type {
  CheckedPath,
  EachPath,
  Need,
  NeedInElements,
  Needing,
  OfferedElements,
  Offers,
  Path,
  PathUse,
} from './paths.js';
export type { ValueAt } from './value-at.js';
export { compareValues, type Comparator } from './values/compare.js';
export { valuesEqual } from './values/equal.js';

/** @internal */
export { toExtractor } from './extractors/chained-extractor.js';
/** @internal */
export { checkCondition, conditionsEqual, describeCondition } from './extractors/conditional-extractor.js';
/** @internal */
export { entryOfElement } from './extractors/each-extractor.js';
/** @internal */
export { FunctionExtractor } from './extractors/function-extractor.js';
/** @internal */
export { quoteName } from './extractors/names.js';
/** @internal */
export { checkFlag } from './flag.js';
/** @internal */
export { KEY_ORDER, checkComparator, toOrder } from './order.js';
/** @internal */
export { withNullsFirst } from './values/compare.js';
/** @internal */
export { NOT_DATA, copyData, pinned, remember, standIn } from './values/data.js';
/** @internal */
export { describeValue, printable } from './values/describe.js';
/** @internal */
export { hashValue } from './values/hash.js';
/** @internal */
export { identityOf } from './values/identity.js';
/** @internal */
export { ownKey } from './values/key.js';
/** @internal */
export { Kind, isCollection, isObject, isPlainObject } from './values/kind.js';
/** @internal */
export { canonical, kindOf } from './values/canonical.js';
/** @internal */
export { areIncomparable, edgesAround } from './values/families.js';
/** @internal */
export { Exact, isDecimal } from './values/exact.js';
/** @internal */
export { ValueMap } from './values/value-map.js';
/** @internal */
export { isDate, isError, isMap, isPromise, isRegExp, isSet, isUint8Array } from './values/realms.js';
/** @internal */
export { FineInstant } from './values/instances/fine-instant.js';
/** @internal */
export { Label } from './values/instances/label.js';
/** @internal */
export { LongDecimal, parseNumeric } from './values/instances/long-decimal.js';
