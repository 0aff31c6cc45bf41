// A timeout is checked between entries, so the work on one entry must be bounded by the sizes of the text and the entry.
// Loops within loops multiply, which on a tuple of the text's own making or on cyclic data has no such bound.
import { checkLoopDepth, needsTrust } from '../trust.js';

/** What a term does, with all the terms inside it. */
interface Conduct {
  /** How deep its loops over elements nest. */
  readonly loops: number;
  readonly makesTuple: boolean;
}

const LOOPS: readonly string[] = ['some', 'every', 'each'];
const HARMLESS: Conduct = { loops: 0, makesTuple: false };
const conducts = new WeakMap<object, Conduct>();

/** Refuses what untrusted text has `built` from the term `name(args)`, if it could loop almost without end. */
export function guardLoops(name: string, args: readonly unknown[], built: object): void {
  const isLoop = LOOPS.includes(name);
  const feedsOn = isLoop || name === 'chained';
  let loops = 0;
  let makesTuple = false;
  for (const [position, argument] of args.flat().entries()) {
    const part = conducts.get(argument as object) ?? HARMLESS;
    const partLoops = part.loops + Number(isLoop && position > 0);
    if (feedsOn && makesTuple && partLoops > 0) throw new TypeError(needsTrust('loop over a tuple that it has made'));
    loops = Math.max(loops, partLoops);
    makesTuple ||= part.makesTuple;
  }
  checkLoopDepth(loops);
  // A filter keeps what it reads to itself.
  makesTuple = (makesTuple || name === 'multi') && !('evaluateEntry' in built);
  if (loops > 0 || makesTuple) conducts.set(built, { loops, makesTuple });
}
