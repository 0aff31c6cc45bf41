import { isObject, isPlainObject } from '@trl/extractors';

type Data = Readonly<Record<string, unknown>>;

/** Past this depth, the walk goes on without the call stack. */
const MAX_RECURSION = 32;
/** An object is remembered as frozen throughout if it took this many steps to find that out. */
const WORTH_REMEMBERING = 256;

/** Large parts that values share, such as a parent that lists them all, which would otherwise be walked at every write. */
const frozenThroughout = new WeakSet<object>();

/**
 * Freezes the plain objects and arrays in `value`, and stops at anything else. Unlike immer's `freeze`, it goes on
 * through an object that is only frozen on top, needs no stack for a long chain, and leaves Maps and Sets as they are.
 * What `value` has in the same place as `previous`, which was frozen by this, is passed over.
 */
export function deepFreeze(value: unknown, previous?: unknown): void {
  if (value === previous || !isData(value)) return;
  const doubtful = freezeNew(value, previous, 0, undefined);
  if (doubtful) freezeDoubtful(doubtful);
}

/** Freezes what nothing has frozen yet, as nearly all that is written is. Adds the rest to `doubtful`, and returns that. */
function freezeNew(data: Data, previous: unknown, depth: number, doubtful: Data[] | undefined): Data[] | undefined {
  if (depth > MAX_RECURSION || !Object.isExtensible(data)) {
    (doubtful ??= []).push(data);
    return doubtful;
  }
  Object.freeze(data);
  const old = isData(previous) ? previous : undefined;
  if (Array.isArray(data)) {
    for (let i = 0; i < data.length; i++) {
      const member: unknown = data[i];
      if (member !== old?.[i] && isData(member)) doubtful = freezeNew(member, old?.[i], depth + 1, doubtful);
    }
    return doubtful;
  }
  for (const name in data) {
    const member = data[name];
    if (!isObject(member) || member === old?.[name] || !Object.hasOwn(data, name) || !isData(member)) continue;
    doubtful = freezeNew(member, old?.[name], depth + 1, doubtful);
  }
  return doubtful;
}

/** Freezes all that `pending` lead to, whatever cycles they have. */
function freezeDoubtful(pending: Data[]): void {
  const visited = new Set<Data>();
  const large: Data[] = [];
  /** The objects whose members are being walked. Each ends when `pending` is back at its `height`. */
  const path: { readonly data: Data; readonly height: number; steps: number }[] = [];
  for (let data = pending.pop(); data !== undefined; data = pending.pop()) {
    if (!visited.has(data) && !frozenThroughout.has(data)) {
      visited.add(Object.freeze(data));
      const members = Array.isArray(data) ? (data as unknown[]) : Object.values(data);
      path.push({ data, height: pending.length, steps: members.length });
      for (const member of members) if (isData(member)) pending.push(member);
    }
    while (path.at(-1)?.height === pending.length) {
      const { data: walked, steps } = path.pop()!;
      if (steps >= WORTH_REMEMBERING) large.push(walked);
      else if (path.length > 0) path[path.length - 1].steps += steps;
    }
  }
  for (const data of large) frozenThroughout.add(data);
}

function isData(value: unknown): value is Data {
  return isObject(value) && (Array.isArray(value) || isPlainObject(value));
}
