import type { Candidates } from '@trl/index';
import type { Matcher } from '../matchers/matcher.js';
import { evaluate } from '../nodes/evaluate.js';
import type { Node } from '../nodes/node.js';
import { compileProbe, compileScan, type Program } from './compile.js';
import type { Deadline } from './deadline.js';

/** For fewer rows than this, finding the compiled loop takes longer than it saves. */
const WORTH_COMPILING = 32;

/** A loop that is called often is optimised sooner, and better, than one that is called once and runs long. */
const SPAN = 2048;

/** Keeps those of `keys` whose entry passes `node`. */
export function scan(node: Node, keys: Candidates, deadline: Deadline | undefined): void {
  const { entries, values } = keys.table;
  const compiled = keys.size >= WORTH_COMPILING ? compileScan(node, entries) : undefined;
  run(compiled ?? interpreted((slot) => evaluate(node, entries[slot]!)), values, keys, deadline);
}

/** Keeps those of `keys` whose value in `column` passes `matcher`. */
export function probe(
  column: readonly unknown[],
  matcher: Matcher,
  keys: Candidates,
  deadline: Deadline | undefined,
): void {
  const compiled = keys.size >= WORTH_COMPILING ? compileProbe(matcher) : undefined;
  run(compiled ?? interpreted((slot) => matcher.passes(column[slot])), column, keys, deadline);
}

function run(
  { loop, args }: Program,
  rows: readonly unknown[],
  keys: Candidates,
  deadline: Deadline | undefined,
): void {
  const kept: number[] = [];
  let count = 0;
  const testSpan = (slots: readonly number[] | undefined, from: number, to: number): void => {
    if (!deadline) count = loop(rows, slots, from, to, kept, count, args);
    for (let i = from; deadline && i < to; i++) {
      deadline.tick();
      count = loop(rows, slots, i, i + 1, kept, count, args);
    }
  };
  const isWholeTable = keys.isEverything && rows === keys.table.values && 2 * keys.size > rows.length;
  if (!isWholeTable) keys.forEachSpan(testSpan);
  else for (let i = 0; i < rows.length; i += SPAN) testSpan(undefined, i, Math.min(i + SPAN, rows.length));
  if (kept.length > count) kept.pop();
  keys.slots = kept;
}

function interpreted(passes: (slot: number) => boolean): Program {
  return {
    args: [],
    loop(rows, slots, from, to, kept, count) {
      for (let i = from; i < to; i++) {
        const slot = slots ? slots[i] : i;
        if ((slots || rows[slot] !== undefined) && passes(slot)) kept[count++] = slot;
      }
      return count;
    },
  };
}
