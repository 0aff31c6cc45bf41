import {
  MultiExtractor,
  checkComparator,
  checkFlag,
  describeValue,
  isObject,
  toExtractor,
  type Comparator,
  type ExtractorLike,
  type ValueExtractor,
} from '@trl/extractors';

/** What an index does, beyond finding equal values. */
export interface IndexOptions {
  /** Whether it serves ranges and `orderBy`. */
  readonly ordered?: boolean;
  /** The order that an ordered index serves to `orderBy`, in place of the natural one. */
  readonly comparator?: Comparator | null;
  /** Whether it serves `search`, `startsWith`, `like` and `ilike`. */
  readonly text?: boolean;
  /** Whether a write is refused that would leave two entries with one value. Nulls never clash. */
  readonly unique?: boolean;
}

/** @internal The options with their defaults filled in. */
export interface IndexTraits extends Required<Omit<IndexOptions, 'comparator'>> {
  readonly comparator: Comparator | undefined;
}

const NAMES = ['ordered', 'comparator', 'text', 'unique'];

/** @internal Reads the options, or the two arguments `ordered` and `comparator`. */
export function traitsOf(given: boolean | IndexOptions, givenComparator?: Comparator | null): IndexTraits {
  const options: IndexOptions = isObject(given) ? given : { ordered: given };
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(`An index has no option ${describeValue(unknown)}. Its options are ${NAMES.join(', ')}.`);
  }
  const { ordered = false, comparator = givenComparator, text = false, unique = false } = options;
  checkFlag(ordered, 'Whether an index is ordered');
  checkFlag(text, 'text');
  checkFlag(unique, 'unique');
  checkComparator(comparator);
  return { ordered, comparator: comparator ?? undefined, text, unique };
}

/** @internal What an index is on. An array stands for a tuple. */
export function indexedExtractor(source: ExtractorLike | readonly ExtractorLike[]): ValueExtractor {
  return Array.isArray(source) ? new MultiExtractor(source) : toExtractor(source as ExtractorLike);
}
