// A gram is a small integer that stands for a piece of text: three folded units anywhere, or the first few code points.
// Most are hashes. Two pieces that share one only make more candidates, and their number is bounded whatever the texts.
import { foldCase } from './case-folding.js';
import { FoldedText } from './folded-text.js';

const SHORTEST_PREFIX = 2;
/** Seven bits for each of four ASCII characters, and one to mark their start, still make a small integer. */
const LONGEST_PREFIX = 4;
const HASH_BITS = 22;
/** The hashed grams of prefixes lie from here up, above those that spell theirs out. Those of trigrams are negative. */
const HASHED_PREFIXES = 1 << 29;
/** More grams than this would take longer to find than they could save. */
const MOST_CLUES = 64;

const folded = new FoldedText();

/** What a text index is asked for. */
export interface Clues {
  /** Every match has all of these. With none, the index cannot help. */
  readonly grams: readonly number[];
  /** Whether just those texts have them that start with the prefix, ignoring case. */
  readonly provesPrefix: boolean;
}

/** The grams that `text` is posted under. Some may repeat. */
export function gramsOf(text: string): number[] {
  const grams = prefixGrams(text);
  addTrigrams(text, grams);
  return grams;
}

/** The clues to texts that start with `prefix`, ignoring case, and that hold each of `parts`, ignoring accents too. */
export function cluesTo(prefix: string, parts: readonly string[]): Clues {
  const prefixes = prefixGrams(prefix);
  const grams = prefixes.slice(-1);
  const isWhole = prefix.length <= prefixes.length + SHORTEST_PREFIX - 1;
  // The first two trigrams would say no more than the prefix's own gram.
  if (!isWhole) addTrigrams(Array.from(prefix).slice(2).join(''), grams);
  for (const part of parts) addTrigrams(part, grams);
  if (grams.length > MOST_CLUES) grams.length = MOST_CLUES;
  return { grams, provesPrefix: isWhole && prefixes.length > 0 && grams[0] < HASHED_PREFIXES };
}

/** Accents count here, since only `search` ignores them and it has no prefixes. */
function prefixGrams(text: string): number[] {
  const grams: number[] = [];
  let gram = 1;
  for (let i = 0, count = 1; i < text.length && count <= LONGEST_PREFIX; i++, count++) {
    const point = foldCase(text.codePointAt(i)!);
    if (point > 0xffff) i++;
    gram = point < 0x80 && gram < HASHED_PREFIXES ? (gram << 7) | point : HASHED_PREFIXES | hash(gram, point, count);
    if (count >= SHORTEST_PREFIX) grams.push(gram);
  }
  return grams;
}

function addTrigrams(text: string, grams: number[]): void {
  const { units, length } = folded.read(text);
  for (let i = 2; i < length; i++) grams.push(~hash(units[i - 2], units[i - 1], units[i]));
}

function hash(a: number, b: number, c: number): number {
  const GOLDEN = 0x9e3779b1 | 0;
  return Math.imul(Math.imul(Math.imul(a, GOLDEN) ^ b, GOLDEN) ^ c, GOLDEN) >>> (32 - HASH_BITS);
}
