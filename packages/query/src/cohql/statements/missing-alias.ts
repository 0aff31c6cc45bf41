import { writerOf } from '@trl/cache';
import { describeValue, isMap, isObject, quoteName, UniversalExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { EntryScope } from '../meaning/scope.js';
import { isRoot } from '../syntax/paths.js';
import type { Action } from './statement.js';

/**
 * SQL reads `t.name` as a column of the table `t`. Here it is a path, and if no entry has it, `t.name <> 'Ash'` holds
 * for them all. Only the data can tell that mistake from a property that is named like its cache.
 */
export function refusingMissingAlias<Result>(
  action: Action<Result>,
  cacheName: string,
  scope: EntryScope,
): Action<Result> {
  const suspects = new Map<string, { path: Term; hasFirst: FieldTest; hasSecond: FieldTest }>();
  for (const { path, root, steps } of scope.routes) {
    const [first, second] = steps;
    const isBare = root === 'value' && first === path.children[0] && first.isAtom();
    if (!isBare || steps.length < 2 || first.functor.toLowerCase() !== cacheName.toLowerCase()) continue;
    suspects.set(`${first.functor}.${String(second)}`, {
      path,
      hasFirst: fieldTest(first),
      hasSecond: fieldTest(second),
    });
  }
  if (suspects.size === 0) return action;
  return (cache, call) => {
    const anyPasses = (test: FieldTest): boolean =>
      writerOf(cache).store.some(({ value }) => (call.time.tick(), test(value)));
    for (const { path, hasFirst, hasSecond } of suspects.values()) {
      if (anyPasses(hasFirst) || !anyPasses(hasSecond)) continue;
      const name = path.children[0].functor;
      const fix = `${quoteName(cacheName)} as ${quoteName(name)}`;
      throw scope.text.fault(
        `No entry has a property ${describeValue(name)}. To mean the entry itself, give the cache that alias: ${fix}`,
        path,
      );
    }
    return action(cache, call);
  };
}

type FieldTest = (value: unknown) => boolean;

/** A property that holds null is there all the same. */
function fieldTest(step: Term): FieldTest {
  if (step.functor === 'each' && !step.isAtom()) return fieldTest(step.children[0].children[0]);
  if (isRoot(step)) return () => true;
  const name = (step.isAtom() ? step : step.children[0]).functor;
  const property = new UniversalExtractor(name, null, true);
  return (value) =>
    (isMap(value) ? value.has(name) : isObject(value) && name in value) || property.extract(value) !== null;
}
