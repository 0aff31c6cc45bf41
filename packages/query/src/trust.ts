import {
  ChainedExtractor,
  ConditionalExtractor,
  EachExtractor,
  KeyExtractor,
  MultiExtractor,
  checkFlag,
  type ValueExtractor,
} from '@trl/extractors';
import type { Limits } from '@trl/terms';

/** How far a query's text is trusted. */
export interface TrustOptions {
  /** Lets the text call methods, run regular expressions and raise its priority, and widens its limits. */
  readonly trusted?: boolean;
  /** Replaces some of the default limits on the text's length, depth and expanded size. */
  readonly limits?: Limits;
}

/** Why untrusted text is refused. */
export function needsTrust(deed: string): string {
  return `Untrusted text cannot ${deed} without the option trusted: true`;
}

/** Refuses a switch that is not a boolean, since the string 'false' would turn it on. */
export function isSwitchedOn(value: unknown, name: string): boolean {
  if (value !== undefined) checkFlag(value, name);
  return value === true;
}

/** The extractors that do the reading, inside those that only combine others. */
export function stepsOf(extractor: ValueExtractor): readonly ValueExtractor[] {
  if (extractor instanceof ChainedExtractor || extractor instanceof MultiExtractor) {
    return extractor.extractors.flatMap(stepsOf);
  }
  if (extractor instanceof EachExtractor)
    return [extractor.collection as ValueExtractor, extractor.extractor].flatMap(stepsOf);
  const isWrapper = extractor instanceof KeyExtractor || extractor instanceof ConditionalExtractor;
  return isWrapper ? stepsOf(extractor.extractor as ValueExtractor) : [extractor];
}

/** On rows that refer back to their owner, each loop within a loop multiplies the work for one entry. */
const MAX_LOOP_DEPTH = 5;

/** Refuses untrusted text whose `some`, `every` and `each` lie `depth` levels within one another, if that is too many. */
export function checkLoopDepth(depth: number): void {
  if (depth > MAX_LOOP_DEPTH)
    throw new TypeError(needsTrust(`nest some, every and each more than ${MAX_LOOP_DEPTH} deep`));
}
