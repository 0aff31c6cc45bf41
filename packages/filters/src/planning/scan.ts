import type { Entry } from '@trl/extractors';
import { forEachSpan, type Candidates } from '@trl/index';
import { evaluate } from '../nodes/evaluate.js';
import type { Node } from '../nodes/node.js';
import { compileScan, type Program } from './compile.js';
import type { Deadline } from './deadline.js';

/** For fewer rows than this, finding the compiled loop takes longer than it saves. */
const WORTH_COMPILING = 32;

/** A loop that is called often is optimised sooner, and better, than one that is called once and runs long. */
const SPAN = 2048;

/** Keeps those of `keys` whose entry passes `node`. */
export function scan(node: Node, keys: Candidates, deadline: Deadline | undefined): void {
  const { entries, values } = keys.table;
  const compiled = keys.size >= WORTH_COMPILING ? compileScan(node, entries) : undefined;
  const { loop, args } = compiled ?? interpreted(node, entries);
  const kept: number[] = [];
  const scanSpan = (slots: readonly number[] | undefined, from: number, to: number): void => {
    if (!deadline) return loop(values, slots, from, to, kept, args);
    for (let i = from; i < to; i++) {
      deadline.tick();
      loop(values, slots, i, i + 1, kept, args);
    }
  };
  if (!keys.isEverything || 2 * keys.size < values.length) forEachSpan(keys.slots, scanSpan);
  else for (let i = 0; i < values.length; i += SPAN) scanSpan(undefined, i, Math.min(i + SPAN, values.length));
  keys.slots = kept;
}

function interpreted(node: Node, entries: readonly (Entry | undefined)[]): Program {
  return {
    args: [],
    loop(_, slots, from, to, kept) {
      for (let i = from; i < to; i++) {
        const slot = slots ? slots[i] : i;
        const entry = entries[slot];
        if (entry && evaluate(node, entry)) kept.push(slot);
      }
    },
  };
}
