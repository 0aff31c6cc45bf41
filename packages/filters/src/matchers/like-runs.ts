// Matches any LIKE pattern. A regular expression could too, but compiling one takes longer than an indexed query does.
import { foldCase } from '@trl/index';

/** A stretch of a pattern with no `%` in it: the literal texts around each `_`. */
export type Run = readonly string[];

/** The code points of a run, with their case folded if it is to be ignored. */
type Points = readonly number[];

/** Among `Points`, what `_` is. */
const ANY = -1;
const NOT_FOUND = -1;

/** Each run has a fixed length, so taking the earliest place for each is right, and nothing ever backtracks. */
export function matchRuns(runs: readonly Run[], ignoreCase: boolean): (text: string) => boolean {
  const middle = runs.map((run) => pointsOf(run, ignoreCase));
  const first = middle.shift()!;
  const last = middle.pop();
  const masks = middle.map(maskOf);
  return (text) => {
    let position = first.length === 0 ? 0 : endOfMatchAt(text, 0, first, ignoreCase);
    for (let i = 0; i < middle.length && position !== NOT_FOUND; i++) {
      position = endOfNextMatch(text, position, middle[i], masks[i], ignoreCase);
    }
    if (position === NOT_FOUND || !last) return position === text.length;
    if (last.length === 0) return true;
    const start = startOfLast(text, last.length);
    return start >= position && endOfMatchAt(text, start, last, ignoreCase) !== NOT_FOUND;
  };
}

function pointsOf(run: Run, ignoreCase: boolean): Points {
  const points: number[] = [];
  for (let i = 0; i < run.length; i++) {
    if (i > 0) points.push(ANY);
    for (const character of run[i]) {
      const point = character.codePointAt(0)!;
      points.push(ignoreCase ? foldCase(point) : point);
    }
  }
  return points;
}

function endOfMatchAt(text: string, start: number, points: Points, ignoreCase: boolean): number {
  let position = start;
  for (let i = 0; i < points.length; i++) {
    if (position >= text.length) return NOT_FOUND;
    const point = pointAt(text, position);
    const wanted = points[i];
    if ((ignoreCase ? foldCase(point) : point) !== wanted && wanted !== ANY) return NOT_FOUND;
    position += point > 0xffff ? 2 : 1;
  }
  return position;
}

/** One bit for each of `points`, by its lowest five bits. A code point whose bit is clear is not among them. */
function maskOf(points: Points): number {
  return points.reduce((mask, point) => (point === ANY ? -1 : mask | (1 << point)), 0);
}

function endOfNextMatch(text: string, from: number, points: Points, mask: number, ignoreCase: boolean): number {
  const { length } = points;
  for (let start = from; start + length <= text.length;) {
    // Any match that starts from here to this unit holds it, so most of a text need not be read at all.
    const unit = text.charCodeAt(start + length - 1);
    const point = ignoreCase ? foldCase(unit) : unit;
    if ((mask & (1 << point)) === 0 && !isSurrogate(unit)) {
      start += length;
      continue;
    }
    const end = endOfMatchAt(text, start, points, ignoreCase);
    if (end !== NOT_FOUND) return end;
    start += pointAt(text, start) > 0xffff ? 2 : 1;
  }
  return NOT_FOUND;
}

/** Where the last `count` code points start; negative if there are fewer. */
function startOfLast(text: string, count: number): number {
  let start = text.length;
  for (let i = 0; i < count && start >= 0; i++) start -= start >= 2 && pointAt(text, start - 2) > 0xffff ? 2 : 1;
  return start;
}

/** As `codePointAt`, but quicker for the units that cannot start a pair. */
function pointAt(text: string, position: number): number {
  const unit = text.charCodeAt(position);
  return unit < 0xd800 ? unit : text.codePointAt(position)!;
}

function isSurrogate(unit: number): boolean {
  return (unit & 0xf800) === 0xd800;
}
