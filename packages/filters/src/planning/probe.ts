import { collectSlots, forEachSpan, type Candidates } from '@trl/index';
import type { Matcher } from '../matchers/matcher.js';
import type { Deadline } from './deadline.js';

/** Keeps those of `keys` whose value in `column` passes `matcher`. */
export function probe(column: readonly unknown[], matcher: Matcher, keys: Candidates, deadline?: Deadline): void {
  const { shortcut } = matcher;
  const between = shortcut && 'min' in shortcut ? shortcut : undefined;
  keys.slots = collectSlots((kept) => {
    let total = 0;
    forEachSpan(keys.slots, (slots, from, to) => {
      let count = total;
      // Storing every slot and counting only those that pass leaves no branch to mispredict.
      for (let i = from; i < to; i++) {
        const slot = slots[i];
        const value = column[slot];
        kept[count] = slot;
        if (between && typeof value === 'number') {
          count += +(value >= between.min) & +(value <= between.max);
        } else {
          deadline?.tick();
          count += +matcher.passes(value);
        }
      }
      total = count;
    });
    return total;
  });
}
