import { compareValues } from '@trl/extractors';

/** The first parts of a tuple. It ties with every tuple that begins with them. */
export class Prefix {
  readonly parts: readonly unknown[];

  constructor(parts: readonly unknown[]) {
    this.parts = parts;
  }
}

/** `compareValues`, for values of which either may be a `Prefix`. */
export function compareWithPrefixes(a: unknown, b: unknown): number {
  const ours = a instanceof Prefix ? a.parts : a;
  const theirs = b instanceof Prefix ? b.parts : b;
  if (!Array.isArray(ours) || !Array.isArray(theirs)) return compareValues(ours, theirs);
  for (let i = 0; i < ours.length && i < theirs.length; i++) {
    const order = compareValues(ours[i], theirs[i]);
    if (order !== 0) return order;
  }
  return ours === a && theirs === b ? ours.length - theirs.length : 0;
}
