import type { Statement } from './statement.js';

/** Adds an ordered index on each path, or on none. */
export function createIndexes({ term, cache, scope, time }: Statement): void {
  const extractors = term.findChild('paths')!.children.map((path) => {
    const extractor = scope.extractorOf(path);
    const index = cache.indexes.get(extractor);
    if (!index || (index.ordered && !index.comparator)) return extractor;
    throw scope.text.fault('There is already an index on this path with another ordering: drop it first', path);
  });
  const missing = extractors.filter((extractor) => !cache.indexes.get(extractor));
  try {
    for (const extractor of missing) {
      time.check();
      cache.addIndex(extractor, true);
    }
  } catch (error) {
    for (const extractor of missing) cache.removeIndex(extractor);
    throw error;
  }
}

export function dropIndexes({ term, cache, scope }: Statement): void {
  const extractors = term.findChild('paths')!.children.map((path) => scope.extractorOf(path));
  for (const extractor of extractors) cache.removeIndex(extractor);
}
