import { isMap, isObject, isPlainObject, isSet } from '@trl/extractors';

/** An update is to cost what it changes, so the search stops after so many objects, and passes over longer lists. */
const MAX_SEARCHED = 100;

/**
 * `value`, with a copy of this realm for each Map and Set of another. immer would not draft those, and so let a recipe
 * change them in place. Only what leads to one is copied.
 */
export function withLocalCollections(value: unknown, searched: object[] = []): unknown {
  if (!isObject(value) || searched.length >= MAX_SEARCHED || searched.includes(value)) return value;
  searched.push(value);
  if (Array.isArray(value)) return localMembers(value, searched) ?? value;
  if (isPlainObject(value)) {
    let copy: Record<string, unknown> | undefined;
    for (const name in value) {
      const member = value[name];
      const local = isObject(member) ? withLocalCollections(member, searched) : member;
      if (!Object.is(local, member)) copy = { ...(copy ?? value), [name]: local };
    }
    return copy ? Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null) : value;
  }
  if (isMap(value) && value.constructor.name === 'Map') {
    const members = value.size > MAX_SEARCHED ? undefined : localMembers([...value.values()], searched);
    if (members) return new Map(Array.from(value.keys(), (key, i) => [key, members[i]]));
    return (value as object) instanceof Map ? value : new Map(value);
  }
  if (!isSet(value) || value.constructor.name !== 'Set') return value;
  const members = value.size > MAX_SEARCHED ? undefined : localMembers([...value], searched);
  return members || !((value as object) instanceof Set) ? new Set(members ?? value) : value;
}

/** Undefined if they all stay as they are. */
function localMembers(members: readonly unknown[], searched: object[]): unknown[] | undefined {
  if (members.length > MAX_SEARCHED || !members.some(isObject)) return undefined;
  const local = members.map((member) => withLocalCollections(member, searched));
  return local.some((member, i) => !Object.is(member, members[i])) ? local : undefined;
}
