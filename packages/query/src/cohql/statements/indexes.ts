import { Extractors, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { EntryScope } from '../meaning/scope.js';
import type { Action, Statement } from './statement.js';

/** Adds an index on each path or tuple, or on none. It is ordered unless it is a text index. */
export function prepareCreateIndexes({ term, scope }: Statement): Action<undefined> {
  const items = term.findChild('paths')!.children;
  const extractors = items.map((item) => indexedBy(item, scope));
  const [text, unique] = ['text', 'unique'].map((word) => term.findChild(word) !== undefined);
  return (cache, { time }) => {
    extractors.forEach((extractor, i) => {
      const index = cache.indexes.get(extractor);
      if (!index || ((text ? index.text : index.ordered && !index.comparator) && (index.unique || !unique))) return;
      throw scope.text.fault(
        'There is already an index on this path with another ordering or kind: drop it first',
        items[i],
      );
    });
    const missing = extractors.filter((extractor) => !cache.indexes.get(extractor));
    try {
      for (const extractor of missing) {
        time.check();
        scope.text.blaming(items[extractors.indexOf(extractor)], () =>
          cache.addIndex(extractor, { ordered: !text, text, unique }),
        );
      }
    } catch (error) {
      for (const extractor of missing) cache.removeIndex(extractor);
      throw error;
    }
  };
}

export function prepareDropIndexes({ term, scope }: Statement): Action<undefined> {
  const extractors = term.findChild('paths')!.children.map((item) => indexedBy(item, scope));
  return (cache) => {
    for (const extractor of extractors) cache.removeIndex(extractor);
  };
}

function indexedBy(item: Term, scope: EntryScope): ValueExtractor {
  if (item.kind !== 'compound' || item.functor !== 'tuple') return scope.extractorOf(item);
  return Extractors.multi(...item.children.map((path) => scope.extractorOf(path)));
}
