import type { Entry } from '@trl/extractors';
import type { Candidates } from '@trl/index';
import type { Matcher } from '../matchers/matcher.js';
import { evaluate } from '../nodes/evaluate.js';
import type { Node } from '../nodes/node.js';
import { compileProbe, compileScan, type Program } from './compile.js';
import type { Deadline } from './deadline.js';

/** For fewer rows than this, finding the compiled loop takes longer than it saves. */
const WORTH_COMPILING = 32;

/** Keeps those of `keys` whose entry passes `node`. */
export function scan(node: Node, keys: Candidates, deadline: Deadline | undefined): void {
  const compiled = keys.size >= WORTH_COMPILING ? compileScan(node) : undefined;
  run(compiled ?? interpreted((entry) => evaluate(node, entry as Entry)), keys.table.entries, keys, deadline);
}

/** Keeps those of `keys` whose value in `column` passes `matcher`. */
export function probe(
  column: readonly unknown[],
  matcher: Matcher,
  keys: Candidates,
  deadline: Deadline | undefined,
): void {
  const compiled = keys.size >= WORTH_COMPILING ? compileProbe(matcher) : undefined;
  run(compiled ?? interpreted((value) => matcher.passes(value)), column, keys, deadline);
}

function run(
  { loop, args }: Program,
  rows: readonly unknown[],
  keys: Candidates,
  deadline: Deadline | undefined,
): void {
  const kept: number[] = [];
  let count = 0;
  keys.forEachSpan((slots, from, to) => {
    if (!deadline) count = loop(rows, slots, from, to, kept, count, args);
    for (let i = from; deadline && i < to; i++) {
      deadline.tick();
      count = loop(rows, slots, i, i + 1, kept, count, args);
    }
  });
  if (kept.length > count) kept.pop();
  keys.slots = kept;
}

function interpreted(passes: (row: unknown) => boolean): Program {
  return {
    args: [],
    loop(rows, slots, from, to, kept, count) {
      for (let i = from; i < to; i++) if (passes(rows[slots[i]])) kept[count++] = slots[i];
      return count;
    },
  };
}
