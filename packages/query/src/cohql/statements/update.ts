import { writerOf } from '@trl/cache';
import { describeValue, isMap, isObject, isPlainObject, type Entry } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { Call } from '../meaning/call.js';
import type { EntryScope } from '../meaning/scope.js';
import { formulaOf } from '../meaning/values.js';
import { whereOf, type Search, type Statement } from './statement.js';

export function prepareUpdate(statement: Statement): Search {
  const { term, scope } = statement;
  const assignments = term.findChild('assignments')!.children.map(({ children: [target, source] }) => ({
    target,
    names: namesOf(target, scope),
    formula: formulaOf(source, scope),
  }));
  const paths = new Set<string>();
  for (const { target, names } of assignments) {
    const path = JSON.stringify(names);
    if (paths.has(path)) throw scope.text.fault(`${describeValue(scope.nameOf(target))} is set twice`, target);
    paths.add(path);
  }
  const filterFor = whereOf(statement);

  // Every formula reads the entry as it was, so `set a = b, b = a` exchanges the two.
  const revise = (call: Call, entry: Entry): unknown =>
    assignments.reduce((value, { target, names, formula }) => {
      call.time.tick();
      const member = formula(call, entry);
      return scope.text.blaming(target, () => withMember(value, names, member));
    }, entry.value);
  return {
    filterFor,
    run: (cache, call) => writerOf(cache).updateAll(call.time.bound(filterFor(call)), (entry) => revise(call, entry)),
  };
}

function namesOf(target: Term, scope: EntryScope): string[] {
  const { root, steps } = scope.routeOf(target);
  if (root === 'key') throw scope.text.fault('A key cannot be changed: insert the entry again and delete it', target);
  if (!steps.every((step) => step.isAtom())) throw scope.text.fault('A method cannot be set: name a property', target);
  return steps.map((step) => step.functor);
}

/**
 * A copy of `owner` with `member` at the end of `names`. Nothing that exists is written to, and only own fields are
 * followed, so a failure leaves no trace and no name reaches a prototype.
 */
function withMember(owner: unknown, names: readonly string[], member: unknown, level = 0): unknown {
  if (level === names.length) return member;
  const name = names[level];
  const replacing = (old: unknown): unknown => withMember(old, names, member, level + 1);
  if (owner == null) return { [name]: replacing(undefined) };
  if (isObject(owner) && isPlainObject(owner)) {
    const field = { [name]: replacing(Object.hasOwn(owner, name) ? owner[name] : undefined) };
    if (Object.getPrototypeOf(owner) === null) return Object.assign(Object.create(null), owner, field);
    // Assigning `__proto__` would set the prototype. Otherwise no spread: on Node 20, freezing that slows every scan.
    return name === '__proto__' || Object.hasOwn(owner, '__proto__')
      ? { ...owner, ...field }
      : Object.assign({}, owner, field);
  }
  if (isMap(owner) && owner.constructor.name === 'Map') return new Map(owner).set(name, replacing(owner.get(name)));
  if (Array.isArray(owner) && /^\d+$/.test(name) && Object.hasOwn(owner, name)) {
    return owner.with(Number(name), replacing(owner[Number(name)]));
  }
  throw new TypeError(
    `Cannot set ${describeValue(name)} of ${describeValue(owner)}: ` +
      'update changes only plain objects, Maps and the elements that an array has',
  );
}
