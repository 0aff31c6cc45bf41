/** Comparing two names takes the product of their lengths. */
const MAX_LENGTH = 100;

/** The one of `names` that is the fewest edits from `name`, whatever their case. */
export function nearestName(name: string, names: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, MAX_LENGTH).toLowerCase();
  let [nearest, least]: [string | undefined, number] = [undefined, Infinity];
  for (const other of names) {
    const edits = editsBetween(fold(name), fold(other));
    if (edits < least) [nearest, least] = [other, edits];
  }
  return nearest;
}

/** Levenshtein's distance, a row of its table at a time. */
function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}
