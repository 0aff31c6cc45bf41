// A gram is a small integer that stands for a piece of text: three folded units anywhere, or the first few code points.
// ASCII is spelt out, and the rest is hashed. Two pieces that share a gram only make more candidates, and the number of
// grams is bounded whatever the texts.
import { foldCase } from './case-folding.js';
import { FoldedText } from './folded-text.js';

const SHORTEST_PREFIX = 2;
/** Seven bits for each of four ASCII characters, and one to mark their start, still make a small integer. */
const LONGEST_PREFIX = 4;
const HASH_BITS = 22;
/** The hashed grams of prefixes lie from here up, above those that spell theirs out. Those of trigrams are negative. */
const HASHED_PREFIXES = 1 << 29;
/** The last unit of a trigram that is spelt out stands for the end of the text if 0, and for all from this one up. */
const OTHER_UNITS = 0x7f;
const SPELT_TRIGRAMS = 1 << 21;
/** More grams than this would take longer to find than they could save. */
const MOST_CLUES = 64;

const folded = new FoldedText();

/** What a text index is asked for. */
export interface Clues {
  /** Every match has all of these. With none, the index cannot help. */
  readonly grams: readonly number[];
  /** Whether, instead, every match has at least one of them. */
  readonly areAlternatives: boolean;
  /** Whether just those texts have them that start with the prefix, ignoring case. */
  readonly provesPrefix: boolean;
  /** Whether just those texts have them that hold the only part, ignoring case and accents. */
  readonly provesPart: boolean;
}

/** The grams that `text` is posted under. Some may repeat. */
export function gramsOf(text: string): number[] {
  const grams = prefixGrams(text);
  addTrigrams(text, grams);
  // So that the last two units begin a trigram too.
  const { units, length } = folded;
  if (length >= 2 && isAscii(units[length - 2], units[length - 1]))
    grams.push(trigram(units[length - 2], units[length - 1], 0));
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
  const isOnePart = prefix === '' && parts.length === 1;
  if (grams.length === 0)
    return { grams: gramsOfPair(parts), areAlternatives: true, provesPrefix: false, provesPart: isOnePart };
  const last = ~grams[0] & OTHER_UNITS;
  return {
    grams,
    areAlternatives: false,
    provesPrefix: isWhole && prefixes.length > 0 && grams[0] < HASHED_PREFIXES,
    provesPart: isOnePart && grams.length === 1 && ~grams[0] < SPELT_TRIGRAMS && last > 0 && last < OTHER_UNITS,
  };
}

/** Every trigram that begins with the first of `parts` that folds to two ASCII characters. */
function gramsOfPair(parts: readonly string[]): number[] {
  for (const part of parts) {
    const { units, length } = folded.read(part);
    if (length !== 2 || !isAscii(units[0], units[1])) continue;
    return Array.from({ length: OTHER_UNITS + 1 }, (_, last) => trigram(units[0], units[1], last));
  }
  return [];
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
  for (let i = 2; i < length; i++) grams.push(trigram(units[i - 2], units[i - 1], units[i]));
}

function trigram(a: number, b: number, c: number): number {
  return ~(isAscii(a, b) ? (a << 14) | (b << 7) | Math.min(c, OTHER_UNITS) : SPELT_TRIGRAMS + hash(a, b, c));
}

function isAscii(a: number, b: number): boolean {
  return (a | b) < 0x80;
}

function hash(a: number, b: number, c: number): number {
  const GOLDEN = 0x9e3779b1 | 0;
  return Math.imul(Math.imul(Math.imul(a, GOLDEN) ^ b, GOLDEN) ^ c, GOLDEN) >>> (32 - HASH_BITS);
}
