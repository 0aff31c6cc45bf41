import { describeValue } from '@trl/extractors';
import { matchRuns, type Run } from './like-runs.js';

/** How a LIKE pattern is matched. */
export type LikePlan = 'nothing' | 'any string' | 'exact' | 'prefix' | 'suffix' | 'substring' | 'general';

/** The longest stretch between two `%`s, in UTF-16 units. Finding one may take its length times that of the text. */
const MAX_RUN = 5000;

/** A parsed LIKE pattern. */
export interface LikePattern {
  readonly plan: LikePlan;
  /** The stretches between the `%`s. */
  readonly runs: readonly Run[];
  readonly ignoreCase: boolean;
  /** What every match starts with, to the letter. */
  readonly prefix: string;
  readonly matches: (text: string) => boolean;
}

/** Parses `pattern`, and chooses the fastest way to match it. */
export function parseLike(pattern: string | null, escape: string | undefined, ignoreCase: boolean): LikePattern {
  if (pattern === null) return { plan: 'nothing', runs: [['']], ignoreCase, prefix: '', matches: () => false };
  const parsed = patternOf(splitRuns(pattern, escape), ignoreCase);
  const mayBeTooLong = parsed.plan === 'general' && pattern.length > MAX_RUN;
  if (mayBeTooLong && parsed.runs.some((run) => run.join('_').length > MAX_RUN)) {
    throw new RangeError(`A LIKE pattern may have at most ${MAX_RUN} characters between two % signs.`);
  }
  return parsed;
}

/** The pattern of the strings that start with `text`. */
export function prefixPattern(text: string, ignoreCase: boolean): LikePattern {
  return patternOf([[text], ['']], ignoreCase);
}

function patternOf(runs: readonly Run[], ignoreCase: boolean): LikePattern {
  const prefix = ignoreCase ? '' : runs[0][0];
  const by = (plan: LikePlan, matches: LikePattern['matches']): LikePattern => ({
    plan,
    runs,
    ignoreCase,
    prefix,
    matches,
  });
  const [first, second, third] = runs.map((run) => (ignoreCase && run[0] !== '' ? undefined : plainText(run)));
  if (runs.length === 1 && first !== undefined) return by('exact', (text) => text === first);
  if (runs.length === 2 && first !== undefined && second === '') {
    return by(first === '' ? 'any string' : 'prefix', (text) => text.startsWith(first));
  }
  if (runs.length === 2 && first === '' && second !== undefined) return by('suffix', (text) => text.endsWith(second));
  if (runs.length === 3 && first === '' && second !== undefined && third === '') {
    return by('substring', (text) => text.includes(second));
  }
  return by('general', matchRuns(runs, ignoreCase));
}

function splitRuns(pattern: string, escape: string | undefined): Run[] {
  let run = [''];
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
