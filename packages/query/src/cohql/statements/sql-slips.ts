// Habits from SQL that are sound CohQL with another meaning, under which a condition can hold for every entry. Only the
// data can tell them from text that means what it says.
import { writerOf, type Cache } from '@trl/cache';
import { describeValue, isMap, isObject, quoteName, UniversalExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { Call } from '../meaning/call.js';
import { misquoted } from '../meaning/quoted-names.js';
import type { EntryScope } from '../meaning/scope.js';
import { isRoot } from '../syntax/paths.js';
import type { Action, Statement } from './statement.js';

/** A statement that changes nothing looks at so many entries for a quoted name, or sound text would scan each time. */
const SAMPLE = 100;

/** Runs `action` unless the entries show that the statement has such a slip. */
export function refusingSlips<Result>(
  action: Action<Result>,
  { term, scope }: Statement,
  cacheName: string,
): Action<Result> {
  const checks = [
    ...aliasChecks(scope, cacheName),
    ...quoteChecks(scope, term.functor === 'select' ? SAMPLE : Infinity),
  ];
  if (checks.length === 0) return action;
  return (cache, call) => {
    for (const check of checks) check(cache, call);
    return action(cache, call);
  };
}

/** SQL reads `t.name` as a column of the table `t`. Here it is a path. */
function aliasChecks({ routes, text }: EntryScope, cacheName: string): Iterable<Action<void>> {
  const checks = new Map<string, Action<void>>();
  for (const { path, root, steps } of routes) {
    const [first, second] = steps;
    const isBare = root === 'value' && first === path.children[0] && first.isAtom();
    if (!isBare || steps.length < 2 || first.functor.toLowerCase() !== cacheName.toLowerCase()) continue;
    const [hasFirst, hasSecond] = [fieldTest(first), fieldTest(second)];
    checks.set(`${first.functor}.${String(second)}`, (cache, call) => {
      if (anyPasses(hasFirst, cache, call) || !anyPasses(hasSecond, cache, call)) return;
      const fix = `${quoteName(cacheName)} as ${quoteName(first.functor)}`;
      throw text.fault(
        `No entry has a property ${describeValue(first.functor)}. To mean the entry itself, give the cache that alias: ${fix}`,
        path,
      );
    });
  }
  return checks.values();
}

/** SQL reads `"name" <> ?1` as a test of a column. Here it compares two values. */
function quoteChecks({ text }: EntryScope, maxEntries: number): Action<void>[] {
  const byName = new Map(text.quotedSubjects.map((term) => [term.functor, term]));
  return Array.from(byName.values(), (term) => {
    const hasIt = fieldTest(term);
    return (cache, call) => {
      if (anyPasses(hasIt, cache, call, maxEntries)) throw misquoted(term, text);
    };
  });
}

function anyPasses(test: FieldTest, cache: Cache, { time }: Call, maxEntries = Infinity): boolean {
  let seen = 0;
  return (
    writerOf(cache).store.some(({ value }) => (time.tick(), ++seen > maxEntries || test(value))) && seen <= maxEntries
  );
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
