import { describeValue } from '@trl/extractors';

/** How a LIKE pattern is matched. */
export type LikePlan = 'nothing' | 'any string' | 'exact' | 'prefix' | 'suffix' | 'substring' | 'general';

/** The longest stretch between two `%`s, in UTF-16 units. The engine cannot compile a much longer one. */
const MAX_RUN = 5000;

/** A stretch of the pattern with no `%` in it: the literal texts around each `_`. */
type Run = string[];

/** A parsed LIKE pattern. */
export interface LikePattern {
  readonly plan: LikePlan;
  /** What every match starts with. */
  readonly prefix: string;
  readonly matches: (text: string) => boolean;
}

/** Parses `pattern`, and chooses the fastest way to match it. */
export function parseLike(pattern: string | null, escape: string | undefined, ignoreCase: boolean): LikePattern {
  if (pattern === null) return { plan: 'nothing', prefix: '', matches: () => false };
  const runs = splitRuns(pattern, escape);
  const prefix = ignoreCase ? '' : runs[0][0];
  const [first, second, third] = runs.map((run) => (ignoreCase && run[0] !== '' ? undefined : plainText(run)));
  if (runs.length === 1 && first !== undefined) return { plan: 'exact', prefix, matches: (text) => text === first };
  if (runs.length === 2 && first !== undefined && second === '') {
    return { plan: first === '' ? 'any string' : 'prefix', prefix, matches: (text) => text.startsWith(first) };
  }
  if (runs.length === 2 && first === '' && second !== undefined) {
    return { plan: 'suffix', prefix, matches: (text) => text.endsWith(second) };
  }
  if (runs.length === 3 && first === '' && second !== undefined && third === '') {
    return { plan: 'substring', prefix, matches: (text) => text.includes(second) };
  }
  return { plan: 'general', prefix, matches: matchRuns(runs, ignoreCase) };
}

function splitRuns(pattern: string, escape: string | undefined): Run[] {
  let run: Run = [''];
  const runs = [run];
  let isEscaped = false;
  for (const character of pattern) {
    if (!isEscaped && character === escape) {
      isEscaped = true;
    } else if (isEscaped || (character !== '%' && character !== '_')) {
      run[run.length - 1] += character;
      isEscaped = false;
    } else if (character === '_') {
      run.push('');
    } else if (runs.length === 1 || run.length > 1 || run[0] !== '') {
      runs.push((run = ['']));
    }
  }
  if (isEscaped) throw new RangeError(`The LIKE pattern ${describeValue(pattern)} ends with its escape character.`);
  return runs;
}

/** The run's text, if a plain search for it is right. Half a surrogate pair would be found inside a whole one. */
function plainText(run: Run): string | undefined {
  return run.length === 1 && !/\p{Surrogate}/u.test(run[0]) ? run[0] : undefined;
}

/** Each run has a fixed length, so taking the earliest place for each is right, and nothing ever backtracks. */
function matchRuns(runs: readonly Run[], ignoreCase: boolean): (text: string) => boolean {
  const searches = runs.map((run, i) => {
    if (run.join('_').length > MAX_RUN) {
      throw new RangeError(`A LIKE pattern may have at most ${MAX_RUN} characters between two % signs.`);
    }
    const source = run.map(escapeText).join('.') + (i === runs.length - 1 ? '$' : '');
    return new RegExp(source, `su${i === 0 ? 'y' : 'g'}${ignoreCase ? 'i' : ''}`);
  });
  return (text) => {
    let position = 0;
    for (const search of searches) {
      search.lastIndex = position;
      if (!search.test(text)) return false;
      position = search.lastIndex;
    }
    return true;
  };
}

function escapeText(text: string): string {
  return Array.from(text, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join('');
}
