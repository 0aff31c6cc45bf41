import type { Comparator } from '@trl/extractors';

/** How many items one step handles. */
const STEP = 256;

/** Work that can be paused. It yields how many items it has handled since it last did. */
export type Sliced<T> = Generator<number, T>;

/** A merge sort that can be paused between its steps. The items must not tie. */
export function* slicedSort<T>(items: readonly T[], compare: Comparator<T>): Sliced<T[]> {
  let source = new Array<T>(items.length);
  for (let start = 0; start < items.length; start += STEP) {
    const run = items.slice(start, start + STEP).sort(compare);
    for (let i = 0; i < run.length; i++) source[start + i] = run[i];
    yield STEP;
  }
  let target = new Array<T>(items.length);
  for (let width = STEP; width < items.length; width *= 2) {
    for (let start = 0; start < items.length; start += 2 * width) {
      const middle = Math.min(start + width, items.length);
      const end = Math.min(middle + width, items.length);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const takeLeft = right === end || (left < middle && compare(source[left], source[right]) < 0);
        target[next] = takeLeft ? source[left++] : source[right++];
        if (next % STEP === 0) yield STEP;
      }
    }
    [source, target] = [target, source];
  }
  return source;
}
