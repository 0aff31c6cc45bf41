import type { Entry } from '@trl/extractors';
import { inMemoryOrder, sifted, siftedRange, type Candidates, type RangeSieve } from '@trl/index';
import { evaluate } from '../nodes/evaluate.js';
import type { Node } from '../nodes/node.js';
import { compileScan, type Program } from './compile.js';
import type { Deadline } from './deadline.js';

/** For fewer rows than this, finding the compiled loop takes longer than it saves. */
const WORTH_COMPILING = 32;

/** Keeps those of `keys` whose entry passes `node`. */
export function scan(node: Node, keys: Candidates, deadline: Deadline | undefined): void {
  const { entries, values } = keys.table;
  const compiled = keys.size >= WORTH_COMPILING ? compileScan(node, entries) : undefined;
  const { loop, args } = compiled ?? interpreted(node, entries);
  const sieve: RangeSieve = (slots, from, to, kept, count) => {
    if (!deadline) return loop(values, slots, from, to, kept, count, args);
    for (let i = from; i < to; i++) {
      deadline.tick();
      count = loop(values, slots, i, i + 1, kept, count, args);
    }
    return count;
  };
  const isDense = keys.isEverything && 2 * keys.size > values.length;
  keys.slots = isDense ? siftedRange(values.length, sieve) : sifted(inMemoryOrder(keys.slots), sieve);
}

function interpreted(node: Node, entries: readonly (Entry | undefined)[]): Program {
  return {
    args: [],
    loop(_, slots, from, to, kept, count) {
      for (let i = from; i < to; i++) {
        const slot = slots ? slots[i] : i;
        const entry = entries[slot];
        if (entry && evaluate(node, entry)) kept[count++] = slot;
      }
      return count;
    },
  };
}
