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

/** An order is often built anew for each page, but a path always gives the same extractor. */
const spellings = new WeakMap<object, string>();

/** A short text that is the same in every process for orders that are built alike. */
export function fingerprintOf({ criteria }: Order): string {
  // The checksum is that of the JSON of [[extractor, direction, comparator, nulls?], …].
  const checksum = new Checksum().add('[');
  criteria.forEach(({ extractor, direction, comparator, nulls }, i) => {
    checksum.add(i > 0 ? ',[' : '[').add(jsonOf(extractor, spell));
    checksum.add(direction === 'asc' ? ',"asc",' : ',"desc",').add(comparator ? jsonOf(comparator, sourceOf) : '""');
    checksum.add(nulls ? `,"${nulls}"]` : ']');
  });
  return checksum.add(']').toString();
}

function jsonOf<T extends object>(part: T, spellPart: (part: T) => string): string {
  let json = spellings.get(part);
  if (json === undefined) spellings.set(part, (json = JSON.stringify(spellPart(part))));
  return json;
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
