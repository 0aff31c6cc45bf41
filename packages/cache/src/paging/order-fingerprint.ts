import {
  ChainedExtractor,
  ConditionalExtractor,
  EachExtractor,
  FunctionExtractor,
  KeyExtractor,
  MultiExtractor,
  describeCondition,
  describeValue,
  type Order,
  type ValueExtractor,
} from '@trl/extractors';
import { Checksum } from '../checksum.js';

/** A short text that is the same in every process for orders that are built alike. */
export function fingerprintOf({ criteria }: Order): string {
  const parts = criteria.map(({ extractor, direction, comparator }) => [
    spell(extractor),
    direction,
    comparator ? sourceOf(comparator) : '',
  ]);
  return new Checksum().add(JSON.stringify(parts)).toString();
}

/** Like the extractor's signature, which knows a function by a number that only this process has. */
function spell(extractor: ValueExtractor): string {
  if (extractor instanceof FunctionExtractor) return `.function(${sourceOf(extractor.read)})`;
  if (extractor instanceof ChainedExtractor) return extractor.extractors.map(spell).join('');
  if (extractor instanceof MultiExtractor) return `.(${extractor.extractors.map(spell).join()})`;
  if (extractor instanceof EachExtractor)
    return `.each(${spell(extractor.collection as ValueExtractor)},${spell(extractor.extractor)})`;
  if (extractor instanceof KeyExtractor) return `@${spell(extractor.extractor)}`;
  if (extractor instanceof ConditionalExtractor) {
    const { filter, extractor: inner } = extractor as ConditionalExtractor;
    return `.if(${describeCondition(filter)},${spell(inner)})`;
  }
  return extractor.signature + extractor.callArguments.map((argument) => describeValue(argument)).join();
}

/** Without what a formatter or a compiler is free to change. */
function sourceOf(code: (...values: never[]) => unknown): string {
  return Function.prototype.toString.call(code).replace(/[\s();'"]/g, '');
}
