import { ChainedExtractor, toExtractor } from './chained-extractor.js';
import { EachExtractor } from './each-extractor.js';
import { IdentityExtractor } from './identity-extractor.js';
import { KeyExtractor } from './key-extractor.js';
import { MultiExtractor } from './multi-extractor.js';
import { combinators, type ExtractorLike, type ValueExtractor } from './value-extractor.js';

combinators.chain = (first, second) => new ChainedExtractor([first, second]);
combinators.fromKey = (extractor) => new KeyExtractor(extractor);

/** Short ways to make extractors. */
export const Extractors = Object.freeze({
  /** Reads a dotted path, or applies a function. */
  extract: <V = unknown, T = unknown>(path: ExtractorLike<V, string, T>): ValueExtractor<V, T> =>
    toExtractor(path) as ValueExtractor<V, T>,

  /** Applies extractors from left to right, stopping at null. */
  chained: <V = unknown, T = unknown>(first: ExtractorLike<V>, ...rest: ExtractorLike[]): ChainedExtractor<V, T> =>
    new ChainedExtractor([first, ...rest]),

  /** Reads `inner` from each element of an array or Set. An index on it serves `Filters.some`. */
  each: <V = unknown, T = unknown, P extends string = never, Q extends string = never>(
    collection: ExtractorLike<V, P>,
    inner: ExtractorLike<never, Q, T>,
  ): EachExtractor<V, T, P, Q> => new EachExtractor(collection, inner),

  /** Gives the value itself. */
  identity: <V = unknown>(): IdentityExtractor<V> => new IdentityExtractor(),

  /** Reads the entry's key, or a path in it. */
  key: <T = unknown>(path?: ExtractorLike<never, string, T>): KeyExtractor<T> => new KeyExtractor(path),

  /** Reads a tuple, which an index holds as one value. */
  multi: <V = unknown>(...paths: ExtractorLike<V>[]): MultiExtractor<V> => new MultiExtractor(paths),
});
