import type { Comparator } from '@trl/extractors';

/** How many items one step handles. */
const STEP = 256;

/** A merge sort that can be paused between its steps. The items must not tie. */
export function* slicedSort<T>(items: readonly T[], compare: Comparator<T>): Generator<void, T[]> {
  let source = new Array<T>(items.length);
  for (let start = 0; start < items.length; start += STEP) {
    const run = items.slice(start, start + STEP).sort(compare);
    for (let i = 0; i < run.length; i++) source[start + i] = run[i];
    yield;
  }
  let target = new Array<T>(items.length);
  for (let width = STEP; width < items.length; width *= 2) {
    for (let start = 0; start < items.length; start += 2 * width) {
      const middle = Math.min(start + width, items.length);
      const end = Math.min(middle + width, items.length);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const takeLeft = right === end || (left < middle && compare(source[left], source[right]) < 0);
        target[next] = takeLeft ? source[left++] : source[right++];
        if (next % STEP === 0) yield;
      }
    }
    [source, target] = [target, source];
  }
  return source;
}
