// Unicode's simple case folding, which JavaScript has only inside regular expressions with the flags `iu`. Asking them
// once for each cased letter needs no table that could fall behind the engine's.

/** What `foldCase` gives for each code point below U+10000, or 0 until that is known. */
const basic = new Uint16Array(0x10000);
const astral = new Map<number, number>();
/** Unicode has cased letters only in its first two planes. */
const LAST_CASED = 0x1ffff;
/** The code points that stand for their like, by their `upperCaseOf`. Some share that and yet differ, as ı and i do. */
const representatives = new Map<string, number[]>();

// So that lower-case ASCII stands for itself.
for (let point = 0x7f; point > 0; point--) foldCase(point);

/** One code point for all that differ from `point` only in case. Which one it is may vary between processes. */
export function foldCase(point: number): number {
  if (point <= 0xffff) return basic[point] || (basic[point] = representativeOf(point));
  if (point > LAST_CASED) return point;
  if (!astral.has(point)) astral.set(point, representativeOf(point));
  return astral.get(point)!;
}

/** The same for characters that `foldCase` takes to be one. Lowering first brings ẞ and the Kelvin sign to their like. */
export function upperCaseOf(character: string): string {
  return character.toLowerCase().toUpperCase();
}

function representativeOf(point: number): number {
  const character = String.fromCodePoint(point);
  const upper = upperCaseOf(character);
  if (upper === character && character.toLowerCase() === character) return point;
  const known = representatives.get(upper) ?? [];
  const isSame = (other: number): boolean => new RegExp(`\\u{${other.toString(16)}}`, 'iu').test(character);
  const same = known.find(isSame);
  if (same === undefined) representatives.set(upper, [...known, point]);
  return same ?? point;
}
